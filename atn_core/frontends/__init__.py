"""From text to the model: one folder for each notation, and the table of them."""
