"""What is done with a question: decide it, find its least field, or maximise over its answers."""
