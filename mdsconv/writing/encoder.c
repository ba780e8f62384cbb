// x + factor * y, digit by digit.
static element field_add_multiple(uint64_t x, uint64_t factor, uint64_t y) {
    uint64_t sum = 0, place = 1;
    if (FIELD_PRIME == 2)
        return (element)(factor ? x ^ y : x);
    for (int i = 0; i < FIELD_DEGREE; i++, place *= FIELD_PRIME)
        sum += (x / place + factor * (y / place % FIELD_PRIME)) % FIELD_PRIME * place;
    return (element)sum;
}

element field_add(element x, element y) { return field_add_multiple(x, 1, y); }

// Horner's rule on the digits of x. For speed over a small field, tabulate this.
element field_multiply(element x, element y) {
    uint64_t top = 1, lower_terms = field_modulus[0], product = 0;
    for (int i = 1; i < FIELD_DEGREE; i++) {
        top *= FIELD_PRIME;
        lower_terms += field_modulus[i] * top;
    }
    for (uint64_t place = top; place; place /= FIELD_PRIME) {
        uint64_t minus_carry = (FIELD_PRIME - product / top) % FIELD_PRIME;
        product = field_add_multiple(product % top * FIELD_PRIME, minus_carry, lower_terms);
        product = field_add_multiple(product, x / place % FIELD_PRIME, y);
    }
    return (element)product;
}

// The last inputs, the newest first. Start with all zeros.
typedef struct {
    element inputs[CODE_MEMORY + 1][CODE_K];
} encoder;

// Take the next k symbols of the message, and give the next n of the codeword.
void encode_block(encoder *state, const element input[CODE_K], element output[CODE_N]) {
    for (int row = 0; row < CODE_K; row++) {
        for (int i = CODE_MEMORY; i > 0; i--)
            state->inputs[i][row] = state->inputs[i - 1][row];
        state->inputs[0][row] = input[row];
    }
    for (int column = 0; column < CODE_N; column++) {
        output[column] = 0;
        for (int i = 0; i <= CODE_MEMORY; i++)
            for (int row = 0; row < CODE_K; row++) {
                element term = field_multiply(state->inputs[i][row], generator[i][row][column]);
                output[column] = field_add(output[column], term);
            }
    }
}

// Define MDSCONV_NO_MAIN to use this file in a program of your own.
#ifndef MDSCONV_NO_MAIN
#include <stdio.h>

int main(void) {
    encoder state = {{{0}}};
    element output[CODE_N];
    int wrong = 0;
    for (int block = 0; block < TEST_BLOCKS; block++) {
        encode_block(&state, test_message[block], output);
        for (int column = 0; column < CODE_N; column++)
            wrong |= output[column] != test_codeword[block][column];
    }
    puts(wrong ? "the test vector FAILS" : "the test vector passes");
    return wrong;
}
#endif
