//! What is said of the paper.
