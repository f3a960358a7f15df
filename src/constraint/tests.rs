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

/// Enough holes for a tree of three levels, made in a drawn order and checked against earlier versions.
#[test]
fn a_domain_with_many_holes_behaves_as_a_set() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut set: Set = (0..1500).map(Extended::from).collect();
    let mut domain = domain_of(&set).unwrap();
    let mut earlier = (set.clone(), domain.clone());
    while set.len() > 3 {
        let value = random.choice(&set).unwrap().clone();
        domain = if random.u8(..10) > 0 {
            set.remove(&value);
            domain.without(value).unwrap()
        } else {
            set.pop_first();
            let rest = Domain::from_interval(Interval::at_least(set.first().unwrap().clone()));
            domain.intersection(&rest.unwrap()).unwrap()
        };
        assert_eq!(Some(&domain), domain_of(&set).as_ref());
        assert_eq!(domain.size(), (set.len() as i64).into());
        let lost = Domain::from_intervals(domain.lost_since(&earlier.1).unwrap());
        assert_eq!(lost, domain_of(&(&earlier.0 - &set)));
        assert_eq!(earlier.1.lost_since(&domain), None);
        assert_eq!(earlier.1.intersection(&domain).as_ref(), Some(&domain));
        if random.u8(..4) == 0 {
            earlier = (set.clone(), domain.clone());
        }
    }
}
