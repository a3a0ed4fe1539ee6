import Std.Data.HashMap
import Heaps.Run.Steps

/-! A program that replays text traces, and prints each operation's cost and the potential after it. -/

namespace Heaps.Run

/-- The numbers of the names in a trace. A name that is used again gets a new number. -/
structure Names where
  items : Std.HashMap String Nat := {}
  inserted : Nat := 0
  heaps : Std.HashMap String Nat := {("main", 0)}
  made : Nat := 1

/-- The line with these words, unless one of them is unknown or a key is no whole number. -/
def Names.read (names : Names) (words : List String) : Option (Names × Line) :=
  let heap : List String → Option Nat
    | [] => names.heaps["main"]?
    | [name] => names.heaps[name]?
    | _ => none
  match words with
  | ["make-heap", name] => some ({ names with heaps := names.heaps.insert name names.made, made := names.made + 1 }, .makeHeap)
  | "insert" :: name :: key :: rest => do
    let line := .insert (← heap rest) names.inserted (← key.toInt?)
    return ({ names with items := names.items.insert name names.inserted, inserted := names.inserted + 1 }, line)
  | "find-min" :: rest => return (names, .findMin (← heap rest))
  | "delete-min" :: rest => return (names, .deleteMin (← heap rest))
  | ["decrease-key", name, key] => return (names, .decreaseKey (← names.items[name]?) (← key.toInt?))
  | ["delete", name] => return (names, .delete (← names.items[name]?))
  | ["meld", name, other] => do
    return ({ names with heaps := names.heaps.erase other }, .meld (← names.heaps[name]?) (← names.heaps[other]?))
  | ["match", one, other] => return (names, .choose (← names.items[one]?) (← names.items[other]?))
  | _ => none

/-- The words of a line, up to its comment. -/
def wordsOf (text : String) : List String :=
  let spaced := text.toList.takeWhile (· != '#') |>.map fun c => if c.isWhitespace then ' ' else c
  ((String.ofList spaced).splitOn " ").filter (· != "")

/-- Replays each file. A row has the file, the line, the cost and the potential. There are `units` in 1. -/
def ledger {Tag : Type} [DecidableEq Tag] (analysis : Analysis Tag) (strategy : Strategy analysis.rules) (units : Nat)
    (files : List String) : IO Unit := do
  if files.isEmpty then throw (.userError "name the traces to replay")
  for file in files do
    let mut names : Names := {}
    let mut progress : Progress analysis.prices analysis.rules := .start _
    for (text, number) in (← IO.FS.lines file).zipIdx 1 do
      let words := wordsOf text
      if words.isEmpty then continue
      let some (renamed, line) := names.read words
        | throw (.userError s!"{file}:{number}: expected an operation or a `match` line, with known names and whole keys")
      let some (next, cost) := (progress.take strategy line).map fun (next, stepped) => (next, stepped.map (·.cost))
        | throw (.userError s!"{file}:{number}: the specification has no such step")
      if let some cost := cost then IO.println s!"{file} {number} {cost}/{units} {analysis.ofState next.state}/{units}"
      names := renamed
      progress := next

end Heaps.Run
