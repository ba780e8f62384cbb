"""The limits on input. docs/proofs/reader.md lists them."""

FILE_BYTES = 2**20
TOKENS = 300_000
NESTING = 32
DIGITS = 100
DEFINITIONS = 150
ARITHMETIC_STEPS = 5_000_000
CONVERSION_STEPS = 2 * 10**9
