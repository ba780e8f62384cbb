// Column distances of a binary code of rate 1/2, by depth-first search under a rising weight limit.
// Arguments: two generators in hexadecimal, whose bottom bit is z^0, and the last index.
// It prints the last distance, and the CPU seconds.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>

static uint64_t first, second;
static int horizon;

// The most blocks that this path can be extended to, counting its newest input.
static int longest(uint64_t inputs, int length, int allowed) {
    allowed -= __builtin_parityll(inputs & first) + __builtin_parityll(inputs & second);
    if (allowed < 0) return length - 1;
    if (length == horizon) return length;
    int zero = longest(inputs << 1, length + 1, allowed);
    if (zero == horizon) return zero;
    int one = longest(inputs << 1 | 1, length + 1, allowed);
    return zero > one ? zero : one;
}

int main(int, char **arguments) {
    first = strtoull(arguments[1], nullptr, 16);
    second = strtoull(arguments[2], nullptr, 16);
    horizon = atoi(arguments[3]) + 1;
    int weight = 1;
    while (longest(1, 1, weight) < horizon) weight++;
    printf("%d %f\n", weight, double(clock()) / CLOCKS_PER_SEC);
}
