"""The certificate of a census, and the plain program that counts again."""
