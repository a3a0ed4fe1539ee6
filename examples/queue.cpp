// An adapter that shows only results and comparisons, round the standard library's priority queue.
//
//     c++ -O2 -o queue examples/queue.cpp
//     rpcheck audit --without meld,decrease-key,delete --run ./queue
#include <iostream>
#include <queue>
#include <string>
#include <vector>

struct Entry { long long item, key; };
static long long comparisons = 0;
// std::priority_queue is a max-heap, so the order is reversed.
struct Later { bool operator()(Entry a, Entry b) const { return ++comparisons, a.key > b.key; } };

int main() {
    std::ios::sync_with_stdio(false);
    std::cin.tie(nullptr);
    std::priority_queue<Entry, std::vector<Entry>, Later> queue;
    for (std::string op; std::cin >> op;) {
        Entry entry{};
        const bool has_entry = op == "insert" || (op != "snapshot" && !queue.empty());
        if (op == "insert" && std::cin >> entry.item >> entry.key) queue.push(entry);
        else if (has_entry) entry = queue.top();
        if (op == "delete-min" && has_entry) queue.pop();
        std::cout << R"({"op": ")" << op << R"(", "comparisons": )" << comparisons;
        if (has_entry) std::cout << R"(, "item": )" << entry.item << R"(, "key": )" << entry.key;
        std::cout << "}\n";
    }
}
