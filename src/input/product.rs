//! What the product is, and how it is identified.

use super::keys;
use super::reader::{Fields, Reader};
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
    pub model: Option<String>,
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

impl Reader {
    pub(super) fn product(&mut self, fields: &Fields) -> Product {
        let [name, model, brand, serial, fcc_id, ised_id, pmn, hvin, fvin, hmn] =
            ["name", "model", "brand", "serial", "fcc_id", "ised_id", "pmn", "hvin", "fvin", "hmn"]
                .map(|key| self.text(fields.get(key)));
        let categories = [Category::Portable, Category::Mobile, Category::Fixed];
        let category = self.choice(fields.get("category"), keys::CATEGORIES, categories);
        let rows = self.free_rows(fields.get("details")).into_iter();
        let details =
            rows.filter_map(|(name, value)| Some(Detail { name, value: self.text(Some(value))? })).collect();
        Product {
            name: name.unwrap_or_default(),
            model,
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
