"""Reading a template, with the grammar of `formats`. `model/templates/` says what one means."""
