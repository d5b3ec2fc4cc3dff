"""All that runs a grammar for the server. A host says where."""
