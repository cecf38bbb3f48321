//! Joins the markup, style, script and data into one file.

use serde::Serialize;

const MARKUP: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");
/// The files share one scope, and each uses only those before it.
const SCRIPT: &str = concat!(
    include_str!("page/data.js"),
    include_str!("page/controls.js"),
    include_str!("page/canvas.js"),
    include_str!("page/maps.js"),
    include_str!("page/bars.js"),
    include_str!("page/timeline.js"),
    include_str!("page/complex.js"),
    include_str!("page/filtration.js"),
    include_str!("page/images.js"),
    include_str!("page/expectation.js"),
    include_str!("page/orbits.js"),
);

pub(crate) fn page(data: &impl Serialize) -> String {
    let json = serde_json::to_string(data).expect("the data has only strings for keys");
    // With `<` escaped, no user's name in the data can close the element that holds it. The data
    // goes in last, so no such name is taken for a placeholder either.
    MARKUP.replacen("/* style */", STYLE, 1).replacen("/* script */", SCRIPT, 1).replacen(
        "/* data */",
        &json.replace('<', "\\u003c"),
        1,
    )
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_stays_text() {
        let name = "</script><!-- /* script */ /* data */ \"\u{2028}";
        let page = super::page(&name);
        let (_, rest) = page.split_once(r#"type="application/json">"#).unwrap();
        let (json, _) = rest.split_once('<').unwrap();
        assert_eq!(serde_json::from_str::<String>(json).unwrap(), name);
    }
}
