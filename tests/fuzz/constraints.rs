//! Drawn constraints have exactly the solutions that trying every value finds.
#![no_main]

#[path = "../suite/laws/constraint_problems.rs"]
mod constraint_problems;

use constraint_problems::Problem;
use quorem::Session;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes.iter();
    let draw = &mut |count| bytes.next().map_or(0, |&byte| usize::from(byte) % count);
    let (script, expected) = Problem::draw(draw).script(draw);
    let replies = Session::new().run(&script);
    assert_eq!(replies.last().map(|reply| reply.output()), Some(&*expected), "{script}");
});
