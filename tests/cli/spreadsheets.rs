//! Traces as CSV.

use crate::real_files::{assert_reads_as, convert};
use crate::*;

#[test]
fn an_empty_cell_keeps_its_column() {
    convert("op,item,key,heap / make-heap,,,7 / insert,x,,7").refuses(":3: the row has no key in column 3");
    convert("op,item,key,heap / insert,,4,7").refuses(":2: the row has no item in column 2");
    convert("op,key / insert,7").refuses("lacks a column `item` or `key`, as in `op,item,key`; the file");
    convert("op,item,key / insert,x,,7").refuses("no key");
    convert("op,item,key / insert,4,4 / delete,,4").refuses("no item");
}

#[test]
fn a_hash_in_an_ignored_column_is_data() {
    assert_reads_as(
        "no,op,item,key / #1,push,x,4 / # a remark, with a comma / #2,pop,,",
        "insert x 4 / delete-min",
    );
    assert_reads_as("#,op,item,key / 1,push,x,4", "insert x 4");
    assert_reads_as(
        "op,item,key,bug #,heap / new-heap,,,,q / push,x,4,\"was #9\",q / pop,,,#9,q",
        "make-heap q / insert x 4 q / delete-min q",
    );
    convert("no,op,item,key / #1,psuh,x,4").refuses("unknown operation `psuh`");
    convert("op,item,key,heap / push,x,4,#2").refuses("`#2` has a `#`");
    convert("op,item,key / #N/A,x,4").refuses("`#N/A`");
    convert("op,item,key,new_key / push,x,4 / decrease,x,4,#REF!").refuses("`#REF!`");
    convert("item,op,key / #2,push,4").refuses("`#2` has a `#`");
}

#[test]
fn comments_and_typed_quotes_are_read_under_a_header() {
    assert_reads_as(
        "op,item,key,heap # four / #push,y,1,\" / push, \"x\", 4 # low, or not / pop # now, at last / peek,,, # empty",
        "insert x 4 / delete-min / find-min",
    );
}

#[test]
fn a_quoted_cell_may_span_lines() {
    let file = "op,note,item,key / push,\"say \"\"pop\"\", or / pop /  / # no\",x,4 / peek,,,";
    assert_reads_as(file, "insert x 4 / find-min");
    let rows = pipe("ledger - --analysis type2 --json", file.replace(" / ", "\r\n")).exits(0).rows();
    assert_eq!([&rows[0]["line"], &rows[1]["line"]], [2, 6]);
    convert("op,item,key,note / push,x,4,\"open / pop,,,").refuses(":2: a quote opens in this row and never");
    convert("op,item,key,note / push,x,4,\"one / pop,,, / pop,,,\"two").refuses(":2: a quote opens");
}

#[test]
fn a_decrease_takes_the_new_key() {
    for title in ["new_key", "New Key", "newPriority", "key (new)"] {
        assert_reads_as(
            &format!("op;item;key;{title} / push;x;8; / decrease;x;8;6 / decrease;x;2;"),
            "insert x 8 / decrease-key x 6 / decrease-key x 2",
        );
    }
    convert("op,item,key,key2 / push,x,8, / decrease,x,8,6").refuses(":3: the new key may be in column 3 or");
    assert_reads_as(
        "op,item,key,old_key,new_value / push,x,8 / decrease,x,6,8,1",
        "insert x 8 / decrease-key x 6",
    );
}

#[test]
fn a_ledger_reads_back_as_its_trace() {
    let awkward = "make-heap =h\ninsert -1 -1 =h\ninsert '-1 2.5\ninsert 'a inf\ninsert x,\"y 0\nmeld =h main\n\
                   find-min =h\ndecrease-key 'a 1\ndelete '-1\ndelete-min =h\n";
    let random = run("generate random --size 300").exits(0).out;
    assert!(random.contains("meld"));
    for trace in [awkward, &random] {
        let ledger = pipe("ledger - --analysis type2 --csv", trace).exits(0).out;
        assert_eq!(pipe("convert -", ledger).exits(0).out, pipe("convert -", trace).exits(0).out);
    }
}
