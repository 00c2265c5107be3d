//! What the annotations of the solve item ask for.

use cp_core::{IntVar, ValueOrder};
use cp_portfolio::Cutoffs;

use super::stage::{Pick, Stage, ValueChoice, VarChoice};
use crate::build::Views;
use crate::program::{Annotation, Expr, Program};

#[derive(Default)]
pub(super) struct Wishes {
    pub(super) stages: Vec<Stage>,
    pub(super) hint: Vec<(IntVar, i64)>,
    /// The names that were not understood.
    pub(super) ignored: Vec<String>,
}

fn var_choice(name: &str) -> Option<VarChoice> {
    Some(match name {
        "input_order" => VarChoice::InputOrder,
        "first_fail" => VarChoice::FirstFail,
        "anti_first_fail" => VarChoice::AntiFirstFail,
        "smallest" => VarChoice::Smallest,
        "largest" => VarChoice::Largest,
        "occurrence" => VarChoice::Occurrence,
        "most_constrained" => VarChoice::MostConstrained,
        "max_regret" => VarChoice::MaxRegret,
        "dom_w_deg" => VarChoice::DomWDeg,
        "random" | "random_order" => VarChoice::Random,
        _ => return None,
    })
}

fn value_choice(name: &str) -> Option<ValueChoice> {
    Some(match name {
        "indomain" | "indomain_min" => ValueChoice::Order(ValueOrder::Min),
        "indomain_max" => ValueChoice::Order(ValueOrder::Max),
        "indomain_split" => ValueChoice::Order(ValueOrder::Split),
        "indomain_reverse_split" => ValueChoice::Order(ValueOrder::ReverseSplit),
        "indomain_split_random" => ValueChoice::RandomHalf,
        "indomain_interval" => ValueChoice::FirstInterval,
        "indomain_middle" => ValueChoice::Take(Pick::Middle),
        "indomain_median" => ValueChoice::Take(Pick::Median),
        "indomain_random" => ValueChoice::Take(Pick::Random),
        "outdomain_min" => ValueChoice::Exclude(Pick::Min),
        "outdomain_max" => ValueChoice::Exclude(Pick::Max),
        "outdomain_median" => ValueChoice::Exclude(Pick::Median),
        "outdomain_random" => ValueChoice::Exclude(Pick::Random),
        _ => return None,
    })
}

/// The variables and constants of an array.
fn entries(program: &Program, annotation: &Annotation) -> Vec<Expr> {
    match annotation {
        Annotation::List(parts) => parts.iter().flat_map(|part| entries(program, part)).collect(),
        Annotation::Value(value) => program.entries(value).to_vec(),
        _ => Vec::new(),
    }
}

fn vars(program: &Program, views: &Views, annotation: &Annotation) -> Vec<IntVar> {
    let open = entries(program, annotation).into_iter().filter(|var| matches!(var, Expr::Var(_)));
    open.map(|var| views.of(var)).collect()
}

/// Whether it asks for an order of search, and not only for a warm start.
pub(super) fn is_search(annotation: &Annotation) -> bool {
    let Annotation::Named(name, arguments) = annotation else { return false };
    match (name.as_str(), &arguments[..]) {
        ("seq_search" | "warm_start_array", [Annotation::List(parts)]) => {
            parts.iter().any(is_search)
        }
        _ => name.ends_with("_search"),
    }
}

/// What a restart annotation asks for, if it is one.
pub(super) fn restart(annotation: &Annotation) -> Option<Option<Cutoffs>> {
    use Annotation::{Float, Named, Value};
    let Named(name, arguments) = annotation else { return None };
    let scale = |value: &Expr| value.int().max(1) as f64;
    Some(match (name.as_str(), &arguments[..]) {
        ("restart_none", []) => None,
        ("restart_constant", [Value(unit)]) => Some(Cutoffs::Geometric(1.0, scale(unit))),
        ("restart_linear", [Value(unit)]) => Some(Cutoffs::Linear(scale(unit))),
        ("restart_luby", [Value(unit)]) => Some(Cutoffs::Luby(scale(unit))),
        ("restart_geometric", [Float(base), Value(unit)]) => {
            Some(Cutoffs::Geometric(base.max(1.0), scale(unit)))
        }
        _ => return None,
    })
}

impl Wishes {
    pub(super) fn read(&mut self, program: &Program, views: &Views, annotations: &[Annotation]) {
        use Annotation::{List, Named};
        for annotation in annotations {
            let Named(name, arguments) = annotation else { continue };
            match (name.as_str(), &arguments[..]) {
                ("seq_search" | "warm_start_array", [List(parts)]) => {
                    self.read(program, views, parts)
                }
                ("warm_start", [vars, values]) => {
                    let pairs = entries(program, vars).into_iter().zip(entries(program, values));
                    self.hint.extend(pairs.filter_map(|pair| match pair {
                        (var @ Expr::Var(_), Expr::Int(value)) => Some((views.of(var), value)),
                        _ => None,
                    }));
                }
                ("int_search" | "bool_search", [list, Named(var, _), Named(value, _), ..]) => {
                    let (var_choice, value_choice) = (var_choice(var), value_choice(value));
                    self.ignored.extend(var_choice.is_none().then(|| var.clone()));
                    self.ignored.extend(value_choice.is_none().then(|| value.clone()));
                    self.stages.push(Stage {
                        vars: vars(program, views, list),
                        var_choice: var_choice.unwrap_or(VarChoice::FirstFail),
                        value_choice: value_choice.unwrap_or(ValueChoice::Order(ValueOrder::Min)),
                    });
                }
                _ if restart(annotation).is_some() => {}
                _ => self.ignored.push(name.clone()),
            }
        }
    }
}
