//! Tests of the code that decides verdicts, on cases that are worked out from the paper.
