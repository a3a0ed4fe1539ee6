use proptest::test_runner::{Config, TestRunner};
use rpcheck::harness::{Failure, strategies};
use starter::{PairingHeap, options};

#[test]
fn random_moves_keep_the_bounds() -> Result<(), Failure> {
    let suite = options().suite::<PairingHeap>()?;
    let mut runner = TestRunner::new(Config::with_source_file(file!()));
    let result = runner.run(&strategies::moves(100), |moves| Ok(suite.play(&moves)?));
    result.unwrap_or_else(|failure| panic!("{failure}"));
    // This fails if some bound was never put to the test.
    suite.finish()
}

#[test]
fn the_traces_of_an_audit_keep_the_bounds() -> Result<(), Failure> {
    options().size(1000).grade::<PairingHeap>([1]).map(drop)
}
