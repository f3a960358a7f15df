//! The law of the kernels: a ball holds the value that four times the precision finds.

use dashu_int::UBig;

use super::Kernel;
use super::enclosure::{Ball, Magnitude};
use crate::number::Context;

fn drawn(generator: &mut fastrand::Rng, bits: usize, sizes: std::ops::Range<i64>) -> Ball {
    let bytes: Vec<u8> = match generator.u8(..4) {
        0 => vec![0xff; bits / 8],
        1 => vec![generator.u8(1..)],
        _ => (0..bits / 8).map(|_| generator.u8(1..)).collect(),
    };
    Ball::exactly(UBig::from_le_bytes(&bytes), generator.i64(sizes) - 8 * bytes.len() as i64)
}

#[test]
fn every_enclosure_holds_the_value_at_four_times_the_precision() {
    use Kernel::*;
    let cx = Context::default();
    let mut generator = fastrand::Rng::with_seed(1);
    let kernels = [
        Sqrt, Exp, Log, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh,
        Erf, Erfc, LogGamma,
    ];
    // Around the end of the three-word series, and the start of guessing.
    let precisions =
        [(24, 150), (100, 150), (168, 150), (169, 150), (720, 20), (721, 20), (9000, 1)];
    let mut checked = 0;
    let mut tight = 0;
    for (kernel, (bits, cases)) in
        kernels.into_iter().flat_map(|kernel| precisions.map(|each| (kernel, each)))
    {
        for _ in 0..if matches!(kernel, Erf | Erfc | LogGamma) { cases / 10 } else { cases } {
            let sizes = if generator.u8(..4) == 0 { -200..0 } else { -3..7 };
            let x = match kernel {
                Asin | Acos | Atanh => {
                    drawn(&mut generator, bits, sizes.start..0).negated_if(generator.bool())
                }
                Acosh => drawn(&mut generator, bits, sizes).plus(&Ball::ONE, 4 * bits + 200),
                Sqrt | Log | LogGamma => drawn(&mut generator, bits, sizes),
                _ => drawn(&mut generator, bits, sizes).negated_if(generator.bool()),
            };
            // Half of the arguments are balls, with the true value at their very edge.
            let slack = generator.bool().then(|| x.upper().bits() - generator.i64(12..bits as i64));
            let given = slack.map_or(x.clone(), |slack| {
                let moved =
                    x.plus(&Ball::ONE.shifted(slack).negated_if(generator.bool()), 8 * bits + 400);
                moved.widened(Magnitude::two_to(slack))
            });
            let Ok(rough) = kernel.enclose(&cx, &given, bits) else { continue };
            let fine = kernel.enclose(&cx, &x, 4 * bits).unwrap();
            let distance = rough.clone().midpoint().minus(&fine, 8 * bits);
            assert!(distance.lower() <= rough.radius, "{kernel:?} at {bits} bits of {given:?}");
            checked += 1;
            tight += usize::from(
                slack.is_none() && rough.radius < rough.upper().shifted(-(bits as i64)),
            );
        }
    }
    assert!(checked > 9000 && tight > checked * 2 / 5, "{tight} of {checked}");
}
