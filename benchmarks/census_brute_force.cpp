// The noncatastrophic MDS (n,1,delta) codes over GF(p), by a test of every multiset of columns.
// Usage: census_brute_force p n delta. Prints the codes, monomial classes and extended classes.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <vector>
using namespace std;
using Polynomial = vector<int>;

int p, n, delta, states = 1, singleton;
vector<Polynomial> columns;       // Zero, and those whose lowest nonzero coefficient is 1.
vector<vector<char>> outputs;     // By column and edge: whether the symbol is nonzero.
vector<vector<int>> twisted;      // By factor and column: the image under z -> factor * z.
vector<int> chosen, lightest, inverse;
vector<vector<int>> queues;
long long codes, monomial, extended;

// An edge is input + p * state, and leads to the state edge % states.
bool is_mds() {
    fill(lightest.begin(), lightest.end(), singleton);
    for (auto &queue : queues) queue.clear();
    queues[0].push_back(0);
    for (int weight = 0; weight < singleton; weight++)
        for (size_t at = 0; at < queues[weight].size(); at++) {
            int state = queues[weight][at];
            if (state && lightest[state] < weight) continue;
            for (int input = !state; input < (state ? p : 2); input++) {
                int edge = input + p * state, total = weight, next = edge % states;
                for (int column : chosen) total += outputs[column][edge];
                if (total >= lightest[next]) continue;
                if (!next) return false;
                lightest[next] = total;
                queues[total].push_back(next);
            }
        }
    return true;
}

bool is_basic() {
    Polynomial common;
    for (int column : chosen) {
        Polynomial other = columns[column];
        while (true) {
            while (!other.empty() && !other.back()) other.pop_back();
            if (other.empty()) break;
            for (; common.size() >= other.size(); common.pop_back()) {
                int factor = p - common.back() * inverse[other.back()] % p;
                int shift = common.size() - other.size();
                for (size_t i = 0; i < other.size(); i++)
                    common[shift + i] = (common[shift + i] + factor * other[i]) % p;
            }
            swap(common, other);
        }
    }
    return common.size() == 1;
}

void test() {
    // The row is a codeword, so every coefficient of an MDS code is nonzero.
    for (int column : chosen)
        if (count(columns[column].begin(), columns[column].end(), 0)) return;
    if (!is_mds() || !is_basic()) return;
    long long size = 1;
    for (int i = 1, run = 1; i < n; i++) {
        run = chosen[i] == chosen[i - 1] ? run + 1 : 1;
        size = size * (i + 1) * (p - 1) / run;
    }
    bool is_least = true;
    for (int factor = 2; factor < p; factor++) {
        vector<int> image;
        for (int column : chosen) image.push_back(twisted[factor][column]);
        sort(image.begin(), image.end());
        is_least &= image >= chosen;
    }
    codes += size, monomial++, extended += is_least;
}

void choose(int depth, int first) {
    if (depth == n) return test();
    for (chosen[depth] = first; chosen[depth] < (int)columns.size(); chosen[depth]++)
        choose(depth + 1, chosen[depth]);
}

int main(int, char **arguments) {
    p = atoi(arguments[1]), n = atoi(arguments[2]), delta = atoi(arguments[3]);
    for (int i = 0; i < delta; i++) states *= p;
    singleton = n * (delta + 1);
    chosen.resize(n), lightest.resize(states), queues.resize(singleton), inverse.resize(p);
    for (int a = 1; a < p; a++)
        for (int b = 1; b < p; b++)
            if (a * b % p == 1) inverse[a] = b;
    vector<Polynomial> vectors(states * p);
    for (int number = 0; number < states * p; number++) {
        int lead = 0;
        for (int i = 0, rest = number; i <= delta; i++, rest /= p) {
            vectors[number].push_back(rest % p);
            lead = lead ? lead : rest % p;
        }
        if (lead <= 1) columns.push_back(vectors[number]);
    }
    twisted.resize(p);
    for (auto &column : columns) {
        outputs.emplace_back();
        for (auto &edge : vectors) {
            int sum = 0;
            for (int i = 0; i <= delta; i++) sum += column[i] * edge[i];
            outputs.back().push_back(sum % p != 0);
        }
        for (int factor = 1; factor < p; factor++) {
            Polynomial image = column;
            // Only columns with a constant term are looked up, and that stays 1.
            for (int i = 0, power = 1; i <= delta; i++, power = power * factor % p)
                image[i] = image[i] * power % p;
            twisted[factor].push_back(find(columns.begin(), columns.end(), image) - columns.begin());
        }
    }
    choose(0, 0);
    printf("%lld %lld %lld\n", codes, monomial, extended);
}
