# Shared by the scripts that run the fuzz targets. Source it from the repository's root.

# The arguments of a search from an empty corpus. Left to itself, libFuzzer spends its first tens of thousands
# of runs on inputs of a few operations, too short to make a tree.
from_nothing=(-len_control=0 -max_len=512 -max_total_time=60)

# Builds every target, and makes a scratch folder that goes when the script ends.
# With FUZZ_UNOPTIMIZED set, it builds faster and the targets run slower.
# Sets $root, $binaries and $scratch.
prepare() {
    root=$PWD
    local profile=release options=()
    if [[ -n ${FUZZ_UNOPTIMIZED:-} ]]; then
        profile=debug options=(--dev)
    fi
    # cargo-fuzz compiles a crate as one unit unless it is told otherwise, which keeps all but one core idle.
    cargo fuzz build -s none --codegen-units 16 --target-dir fuzz/target "${options[@]}"
    binaries=$root/fuzz/target/$(rustc -vV | sed -n 's/^host: //p')/$profile
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
}

# fuzz_in FOLDER TARGET [ARGUMENT...]
# Runs a target in a new folder, which receives its corpus, its log and whatever a failure leaves.
fuzz_in() {
    local folder=$1 target=$2
    shift 2
    mkdir -p "$folder/corpus"
    (cd "$folder" && "$binaries/$target" corpus -print_final_stats=1 -print_funcs=0 "$@" >log 2>&1)
}

# Prints how many runs a log reports.
runs_in() { sed -n 's/^stat::number_of_executed_units: *//p' "$1"; }

# Prints the claim whose violation a log reports, or nothing.
claim_in() { sed -n 's/.*: \([^ ]*\) fails at operation .*/\1/p' "$1" | head -n 1; }

# Prints the median and the range of its arguments.
spread() {
    printf '%s\n' "$@" | sort -g |
        awk '{ sorted[NR] = $1 } END { printf "%s (%s to %s)", sorted[int((NR + 1) / 2)], sorted[1], sorted[NR] }'
}
