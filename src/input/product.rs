//! What the product is, and how it is identified.

use super::keys;
use super::node::Node;
use super::reader::{Fields, Reader, present};
use serde::Serialize;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Category {
    Portable,
    Mobile,
    Fixed,
}

#[derive(Debug, Clone, Serialize)]
pub struct Product {
    pub name: String,
    /// All of `models`, as one text.
    pub model: Option<String>,
    pub models: Vec<String>,
    pub contains: Vec<Module>,
    pub brand: Option<String>,
    pub serial: Option<String>,
    pub fcc_id: Option<String>,
    pub ised_id: Option<String>,
    pub pmn: Option<String>,
    pub hvin: Option<String>,
    pub fvin: Option<String>,
    pub hmn: Option<String>,
    #[serde(rename = "declared_category")]
    pub category: Option<Category>,
    pub details: Vec<Detail>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Detail {
    pub name: String,
    pub value: String,
}

/// A radio module with an approval of its own.
#[derive(Debug, Clone, Serialize)]
pub struct Module {
    pub name: Option<String>,
    pub fcc_id: Option<String>,
    pub ised_id: Option<String>,
}

impl Reader {
    fn module(&mut self, node: &Node) -> Module {
        let fields = self.section_or_text(node, &keys::MODULE);
        let [name, fcc_id, ised_id] = ["name", "fcc_id", "ised_id"].map(|key| self.text(fields.get(key)));
        Module { name, fcc_id, ised_id }
    }

    pub(super) fn product(&mut self, fields: &Fields) -> Product {
        let [name, brand, serial, fcc_id, ised_id, pmn, hvin, fvin, hmn] =
            ["name", "brand", "serial", "fcc_id", "ised_id", "pmn", "hvin", "fvin", "hmn"]
                .map(|key| self.text(fields.get(key)));
        let models: Vec<_> = present(fields.get("model")).filter_map(|node| self.text(Some(node))).collect();
        let categories = [Category::Portable, Category::Mobile, Category::Fixed];
        let category = self.choice(fields.get("category"), keys::CATEGORIES, categories);
        let rows = self.free_rows(fields.get("details")).into_iter();
        let details =
            rows.filter_map(|(name, value)| Some(Detail { name, value: self.text(Some(value))? })).collect();
        Product {
            name: name.unwrap_or_default(),
            model: (!models.is_empty()).then(|| models.join(", ")),
            models,
            contains: present(fields.get("contains")).map(|node| self.module(node)).collect(),
            brand,
            serial,
            fcc_id,
            ised_id,
            pmn,
            hvin,
            fvin,
            hmn,
            category,
            details,
        }
    }
}
