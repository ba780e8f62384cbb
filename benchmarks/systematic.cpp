// A plain backtracker for a systematic code [1, g(z)] over GF(P) with g_0 = 1 and given column
// distances. Compile it with -DP=2, and run it with d_0 d_1 ... as its arguments.
// It prints "exists" or "none", and the number of partial codes that passed.
#include <cstdio>
#include <cstdlib>
#include <vector>

static std::vector<int> profile, g, message;
static long long nodes = 0;

// Whether the message so far can go on to block `last` with less than the weight asked there.
static bool light(int time, int last, int weight) {
    if (time > last) return true;
    int earlier = 0;
    for (int i = 0; i < time; i++) earlier += message[i] * g[time - i];
    for (int symbol = 0; symbol < P; symbol++) {
        int total = weight + (symbol != 0) + ((earlier + symbol) % P != 0);
        message[time] = symbol;
        if (total < profile[last] && light(time + 1, last, total)) return true;
    }
    return false;
}

static bool extend(int power) {
    nodes++;
    if (power == (int)profile.size()) return true;
    for (int value = 0; value < P; value++) {
        g[power] = value;
        // A bound that does not rise follows from the one before it.
        bool fails = profile[power] > profile[power - 1] && light(1, power, 2);
        if (!fails && extend(power + 1)) return true;
    }
    return false;
}

int main(int count, char** words) {
    for (int i = 1; i < count; i++) profile.push_back(atoi(words[i]));
    g.assign(profile.size(), 1);
    message = g;
    bool found = extend(1);
    printf("%s %lld\n", found ? "exists" : "none", nodes);
}
