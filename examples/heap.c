/* A type-2 rank-pairing heap with no meld and unsigned keys, and the adapter that lets rpcheck audit it.
 *
 *     cc -o heap examples/heap.c
 *     rpcheck audit --without meld,find-min --keys unsigned --run ./heap
 *
 * With the argument --fault, the nodes that a disassembly makes roots keep their old ranks.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- The heap. An item is its number, which indexes `nodes`. Number 0 is the missing node. */

enum { MOST = 10000, RANKS = 64 };

static struct node {
    int is_live, rank, ord, unord, parent;
    unsigned long key;
} nodes[MOST] = {{.rank = -1}};
static int highest_item, has_fault;

static int is_root(int x) { return nodes[x].is_live && !nodes[x].parent; }

static void make_root(int x) {
    nodes[x].parent = nodes[x].unord = 0;
    nodes[x].rank = nodes[nodes[x].ord].rank + 1;
}

static void cut(int x) {
    int up = nodes[x].parent, heir = nodes[x].unord;
    if (!up) return;
    if (nodes[up].ord == x) nodes[up].ord = heir; else nodes[up].unord = heir;
    nodes[heir].parent = up;
    make_root(x);
    for (; nodes[up].parent; up = nodes[up].parent) {
        int a = nodes[nodes[up].ord].rank, b = nodes[nodes[up].unord].rank;
        nodes[up].rank = (a > b ? a : b) + (abs(a - b) <= 1);
    }
    make_root(up);
}

static void delete_root(int root) {
    int waiting[RANKS] = {0};
    nodes[root].is_live = 0;
    for (int x = nodes[root].ord, next; x; x = next) {
        int old_rank = nodes[x].rank;
        next = nodes[x].unord;
        make_root(x);
        if (has_fault) nodes[x].rank = old_rank;
    }
    /* Both players have been passed by the time that they meet, so no tree plays twice. */
    for (int x = 1; x <= highest_item; x++) {
        if (!is_root(x)) continue;
        int rival = waiting[nodes[x].rank];
        waiting[nodes[x].rank] = rival ? 0 : x;
        if (!rival) continue;
        int winner = nodes[x].key < nodes[rival].key ? x : rival, loser = x + rival - winner;
        nodes[loser].unord = nodes[winner].ord;
        nodes[nodes[loser].unord].parent = loser;
        nodes[loser].parent = winner;
        nodes[winner].ord = loser;
        make_root(winner);
    }
}

static int least_root(void) {
    int least = 0;
    for (int x = 1; x <= highest_item; x++)
        if (is_root(x) && (!least || nodes[x].key < nodes[least].key)) least = x;
    return least;
}

/* ---- The adapter. */

static void print_item(const char *field, int x) {
    if (x) printf("\"%s\":%d,", field, x); else printf("\"%s\":null,", field);
}

static void print_row(const char *op, int item) {
    const char *comma = "";
    printf("{\"op\":\"%s\",", op);
    print_item("item", item);
    printf("\"key\":%lu,\"nodes\":[", nodes[item].key);
    for (int x = 1; x <= highest_item; x++) {
        if (!nodes[x].is_live) continue;
        printf("%s{\"item\":%d,", comma, x);
        print_item("ord", nodes[x].ord);
        print_item("unord", nodes[x].unord);
        printf("\"key\":%lu,\"rank\":%d}", nodes[x].key, nodes[x].rank);
        comma = ",";
    }
    puts("]}");
    fflush(stdout); /* So that the rows before a crash are not lost. */
}

int main(int argc, char **argv) {
    char line[256], op[32];
    has_fault = argc > 1 && !strcmp(argv[1], "--fault");
    while (fgets(line, sizeof line, stdin)) {
        int item = 0;
        unsigned long key = 0;
        if (sscanf(line, "%31s %d %lu", op, &item, &key) < 1) continue;
        int names_item = item > 0 && item < MOST;
        if (!strcmp(op, "insert") && names_item) {
            nodes[item] = (struct node){.is_live = 1, .key = key};
            if (item > highest_item) highest_item = item;
        } else if (!strcmp(op, "decrease-key") && names_item) {
            nodes[item].key = key;
            cut(item);
        } else if (!strcmp(op, "delete") && names_item) {
            cut(item);
            delete_root(item);
        } else if (!strcmp(op, "delete-min")) {
            if ((item = least_root())) delete_root(item);
        } else {
            fprintf(stderr, "cannot run: %s", line);
            return 1;
        }
        print_row(op, item);
    }
    return 0;
}
