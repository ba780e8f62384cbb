// The best profile of a rate over a prime field, level by level, as one would first write it.
//
// Each level keeps the systematic prefixes with the best profile. One depth-first pass over the
// light messages of a prefix gives the next column distance of all its children. The only symmetry
// is the scaling of the columns of P_0. Over GF(2), messages and checks are machine words.
//
// Compile with -DQ=2 -DN=2 -DK=1, and run with the depth. It prints the profile.

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <vector>

constexpr int power(int base, int exponent) { return exponent ? base * power(base, exponent - 1) : 1; }
constexpr int R = N - K, INPUTS = power(Q, K), CHECKS = power(Q, R), BLOCKS = power(Q, K * R);
using Prefix = std::vector<int>;

int times[BLOCKS][INPUTS], plus[CHECKS][CHECKS], weight[INPUTS * CHECKS];
int gain[CHECKS][INPUTS], lightest[INPUTS][CHECKS], length, limit;
// Over GF(2): what each input adds to the coming checks, one word for each column.
uint64_t taps[INPUTS][R];
// Otherwise: the nonzero inputs so far, and their times.
int values[256], moments[256];
const int *prefix;

int digit(int number, int place) { return number / power(Q, place) % Q; }

int leading(int number) {
    while (number && number % Q == 0) number /= Q;
    return number % Q;
}

struct Pending { uint64_t column[R]; };

void binary(int time, int first, int sum, Pending pending) {
    int checks = 0;
    for (int c = 0; c < R; c++) checks |= (pending.column[c] & 1) << c;
    if (time == length) {
        lightest[first][checks] = std::min(lightest[first][checks], sum);
        return;
    }
    for (int input = 0; input < INPUTS; input++) {
        if (sum + gain[checks][input] > limit) continue;
        Pending next;
        for (int c = 0; c < R; c++) next.column[c] = (pending.column[c] ^ taps[input][c]) >> 1;
        binary(time + 1, first, sum + gain[checks][input], next);
    }
}

void general(int time, int count, int sum) {
    int checks = 0;
    for (int i = 0; i < count; i++) checks = plus[checks][times[prefix[time - moments[i]]][values[i]]];
    if (time == length) {
        lightest[values[0]][checks] = std::min(lightest[values[0]][checks], sum);
        return;
    }
    for (int input = 0; input < INPUTS; input++) {
        if (sum + gain[checks][input] > limit) continue;
        values[count] = input, moments[count] = time;
        general(time + 1, count + (input != 0), sum + gain[checks][input]);
    }
}

// The last distance of each child. It is at most `most`.
void weigh(Prefix node, int most, int *distances) {
    length = node.size(), limit = most - 1;
    node.push_back(0);
    prefix = node.data();
    int coset[CHECKS];
    for (int checks = 0; checks < CHECKS; checks++) {
        for (int input = 0; input < INPUTS; input++) {
            gain[checks][input] = weight[input] + weight[plus[checks][times[node[0]][input]]];
            lightest[input][checks] = most;
        }
        coset[checks] = *std::min_element(gain[checks], gain[checks] + INPUTS);
    }
    for (int input = 0; Q == 2 && input < INPUTS; input++)
        for (int c = 0; c < R; c++) {
            taps[input][c] = 0;
            for (int t = 0; t < length; t++) taps[input][c] |= uint64_t(times[node[t]][input] >> c & 1) << t;
        }
    std::fill(distances, distances + BLOCKS, most);
    for (int first = 1; first < INPUTS; first++) {
        if (leading(first) != 1) continue;
        Pending pending;
        for (int c = 0; c < R; c++) pending.column[c] = taps[first][c] >> 1;
        values[0] = first, moments[0] = 0;
        Q == 2 ? binary(1, first, gain[0][first], pending) : general(1, 1, gain[0][first]);
        for (int checks = 0; checks < CHECKS; checks++)
            for (int block = 0; lightest[first][checks] < most && block < BLOCKS; block++) {
                int reached = lightest[first][checks] + coset[plus[checks][times[block][first]]];
                distances[block] = std::min(distances[block], reached);
            }
    }
}

// The distance of [I | block], or 0 unless each column starts with 1 or is zero.
int first_distance(int block) {
    for (int c = 0; c < R; c++) {
        int column = 0;
        for (int row = 0; row < K; row++) column += digit(block, row * R + c) * power(Q, row);
        if (leading(column) > 1) return 0;
    }
    int least = N;
    for (int input = 1; input < INPUTS; input++) least = std::min(least, weight[input] + weight[times[block][input]]);
    return least;
}

int main(int, char **arguments) {
    int depth = atoi(arguments[1]);
    if (depth > (Q == 2 ? 63 : 254)) return 1;
    for (int x = 1; x < INPUTS * CHECKS; x++) weight[x] = weight[x / Q] + (x % Q != 0);
    for (int c = 0; c < R; c++) {
        for (int a = 0; a < CHECKS; a++)
            for (int b = 0; b < CHECKS; b++) plus[a][b] += (digit(a, c) + digit(b, c)) % Q * power(Q, c);
        for (int block = 0; block < BLOCKS; block++)
            for (int input = 0; input < INPUTS; input++) {
                int symbol = 0;
                for (int row = 0; row < K; row++) symbol += digit(input, row) * digit(block, row * R + c);
                times[block][input] += symbol % Q * power(Q, c);
            }
    }
    std::vector<Prefix> level{{}};
    for (int j = 0, distance = 1; j <= depth; j++) {
        std::vector<Prefix> next;
        int best = 0, distances[BLOCKS];
        for (const Prefix &node : level) {
            if (j) weigh(node, distance + R, distances);
            for (int block = 0; block < BLOCKS; block++) {
                int reached = j ? distances[block] : first_distance(block);
                if (reached > best) best = reached, next.clear();
                if (reached == best) next.push_back(node), next.back().push_back(block);
            }
        }
        level.swap(next), distance = best;
        printf("%d ", best);
    }
    puts("");
}
