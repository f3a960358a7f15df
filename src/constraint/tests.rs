//! Domains against sets of values, on either side of each change of representation.

use std::collections::BTreeSet;

use super::domain::WORD_LIMIT;
use super::{Domain, Extended, Interval};

type Set = BTreeSet<Extended>;

fn domain_of(set: &Set) -> Option<Domain> {
    Domain::from_intervals(set.iter().cloned().map(Interval::point))
}

fn drawn_set(random: &mut fastrand::Rng, centre: i64) -> Set {
    let mut set = Set::new();
    for _ in 0..random.usize(1..4) {
        let first = Extended::from(centre).plus(&random.i64(-130..10).into());
        let length = random.choice([1, 2, 63, 64, 65, 127, 128, 129]).unwrap();
        set.extend((0..length).map(|offset| first.plus(&offset.into())));
    }
    set
}

#[test]
fn domains_behave_as_sets() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..3000 {
        let centre = random.choice([0, WORD_LIMIT, -WORD_LIMIT, i64::MAX, i64::MIN]).unwrap();
        let [a, b] = [(); 2].map(|()| drawn_set(&mut random, centre));
        let [x, y] = [&a, &b].map(|set| domain_of(set).unwrap());
        let shift = Extended::from(random.choice([0, 1, -200, -WORD_LIMIT, i64::MAX]).unwrap());
        let value = random.choice(&b).unwrap();
        let mapped = |map: &dyn Fn(&Extended) -> Extended| domain_of(&a.iter().map(map).collect());

        assert_eq!(x.size(), (a.len() as i64).into());
        assert_eq!(
            x.bounds(),
            Interval { low: a.first().unwrap().clone(), high: a.last().unwrap().clone() }
        );
        assert_eq!(x.contains(value), a.contains(value));
        assert_eq!(x.has_holes(), x.ranges().len() > 1);
        assert_eq!(x.intersection(&y), domain_of(&(&a & &b)));
        assert_eq!(Some(x.union(&y)), domain_of(&(&a | &b)));
        assert_eq!(x.intersection(&y.complement().unwrap()), domain_of(&(&a - &b)));
        assert_eq!(Some(x.negated()), mapped(&Extended::negated));
        assert_eq!(Some(x.shifted(&shift)), mapped(&|member| member.plus(&shift)));
        if let Some(word) = value.as_small() {
            assert_eq!(y.without_word(word), domain_of(&(&b - &Set::from([value.clone()]))));
        }
    }
}
