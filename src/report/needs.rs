//! Which templates a report reaches.

use crate::assess::Evaluation;
use crate::rules::RULE_SETS;
use std::collections::BTreeSet;

#[derive(Debug, Clone, PartialEq)]
pub struct Needs {
    layout: Option<&'static str>,
    rules: BTreeSet<&'static str>,
    methods: BTreeSet<&'static str>,
}

fn included(text: &str) -> impl Iterator<Item = &str> {
    text.split("include \"").skip(1).filter_map(|rest| rest.split('"').next())
}

impl Needs {
    pub fn of(layout: &'static str, evaluation: &Evaluation) -> Self {
        let assessments = || evaluation.assessments.iter();
        Self {
            layout: Some(layout),
            rules: assessments().map(|assessment| assessment.rules).collect(),
            methods: assessments()
                .flat_map(|assessment| &assessment.methods)
                .map(|method| method.id.id())
                .collect(),
        }
    }

    pub fn of_any_report() -> Self {
        let methods = RULE_SETS.iter().flat_map(|rules| rules.methods.iter().chain([&rules.evaluated]));
        Self {
            layout: None,
            rules: RULE_SETS.iter().map(|rules| rules.id).collect(),
            methods: methods.map(|rule| rule.method.id()).collect(),
        }
    }

    /// Tera includes by fixed names only, so the choice of a part is written out from the rule sets.
    pub fn dispatchers(&self) -> [(&'static str, String); 2] {
        let choose = |variable: &str, folder: &str, ids: &BTreeSet<&str>| -> String {
            let branch = |id: &&str| {
                format!("{{% if {variable} == \"{id}\" %}}{{% include \"{folder}/{id}.md\" %}}{{% endif %}}")
            };
            ids.iter().map(branch).collect()
        };
        let chapters = choose("assessment.rules", "rules", &self.rules);
        [
            // A chapter is for one population, also where the report is for both.
            ("rules/current.md", "{% set population = assessment.population %}".to_owned() + &chapters),
            ("methods/current.md", choose("method.id", "methods", &self.methods)),
        ]
    }

    /// The names and texts of the templates that are reached.
    pub fn among<'a>(&self, templates: &[(&'a str, &'a str)]) -> Vec<(&'a str, &'a str)> {
        let dispatchers = self.dispatchers();
        let mut wanted: Vec<&str> = dispatchers.iter().flat_map(|(_, text)| included(text)).collect();
        wanted.extend(self.layout);
        let (mut others, mut reached) = (templates.to_vec(), Vec::new());
        while let Some(name) = wanted.pop() {
            let Some(at) = others.iter().position(|(other, _)| *other == name) else { continue };
            wanted.extend(included(others[at].1));
            reached.push(others.swap_remove(at));
        }
        reached
    }
}
