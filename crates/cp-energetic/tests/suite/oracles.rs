//! Answers and explanations against enumeration.

use cp_energetic::Rule;
use cp_testkit::{Fault, Random, for_each_seed};

use crate::cases::Instance;

pub(crate) const RULES: [Rule; 7] = [
    Rule::TimeTable,
    Rule::TimeTableEdgeFinding,
    Rule::FullyElastic,
    Rule::PartiallyElastic,
    Rule::EnergeticCheck,
    Rule::ClassicEnergeticCheck,
    Rule::EnergeticAdjustments,
];

/// Checks the default, one rule alone, or any subset.
fn check(random: &mut Random, instance: &Instance) -> Result<(), Fault> {
    let choices = [None, Some(vec![random.pick(&RULES)]), Some(random.subset(&RULES))];
    let rules = random.pick(&choices);
    let case = instance.case(random, rules.as_deref())?;
    case.check_answers()?;
    case.check_explanations()
}

#[test]
fn awkward_resources_have_the_right_answers_and_reasons() {
    for_each_seed(4000, |random| {
        let instance = Instance::awkward(random);
        check(random, &instance)
    });
}

#[test]
fn amounts_that_need_a_coarser_unit_have_the_right_answers_and_reasons() {
    for_each_seed(500, |random| {
        let mut instance = Instance::crowded(random, false);
        instance.inflate(random);
        check(random, &instance)
    });
}

#[test]
fn crowded_resources_have_the_right_answers_and_reasons() {
    for_each_seed(1500, |random| {
        let instance = Instance::crowded(random, false);
        check(random, &instance)
    });
}
