"""What every subpackage uses: codes, fields, parameters, errors, files, and compiling a kernel."""
