- id: atn-check
  name: atn-check
  description: Find mistakes in ATN grammars and their lexicons.
  entry: atn-check
  language: python
  files: '(?i)\.(atn|hgsl|dic|lex)$'
  types: [text]
  # The parts of one grammar must reach one process.
  require_serial: true
