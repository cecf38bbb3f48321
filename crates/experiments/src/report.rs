//! The report: one page that needs no other file.

mod differences;
mod html;
mod opening;
mod record;

use std::fmt::{self, Write};

use persiwave_plot::Format;

use crate::Part;
use crate::context::Context;
use crate::section::Section;
use html::{SCROLL, badge, text, write_table};

const PROTOCOLS: &str = r#"<h2 id="protocols">The two protocols</h2>
<p>A loss is OT<sub>p</sub><sup>p</sup> between an estimate from N diagrams and the mean of all M, both
put on a grid. The paper's text and its authors' code do this differently, so each curve is measured
both ways. Negative values count as 0 in both.</p>
<dl><dt><code>published</code></dt><dd>The authors' code: fixed levels, the density read at the grid's
nodes, and both measures scaled to mass 1. The paper's figures are compared with this.</dd>
<dt><code>theorem</code></dt><dd>The paper's text: levels that grow with N, the exact mass of each
cell, and no scaling. The paper's bounds are proved for this estimator.</dd></dl>
<p>The paper fits a/N<sup>b</sup> to a curve, times log₂ N where its bound has that factor, by least
squares on the losses themselves. Small N dominate such a fit, so the tables also give the slope of the
log-log curve. The authors' b and slopes are fitted here to the losses that they store at
github.com/konstantin-haberle/PersistenceWavelets.</p>"#;

pub(crate) fn page(context: &Context, sections: &[(Part, Section)]) -> String {
    let mut out = String::new();
    write_page(&mut out, context, sections).expect("writing to a string cannot fail");
    out
}

fn write_page(out: &mut String, context: &Context, sections: &[(Part, Section)]) -> fmt::Result {
    let title = "Wavelet-Based Density Estimation for Persistent Homology, reproduced";
    writeln!(
        out,
        r#"<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>{title}</title>
<style>{}</style></head><body><h1>{title}</h1>"#,
        include_str!("report/style.css"),
    )?;
    let any = |test: fn(Part) -> bool| sections.iter().any(|(part, _)| test(*part));
    let has_losses = any(|part| part.losses().is_some());
    opening::write(out, context, sections, has_losses)?;
    if has_losses || any(Part::is_dense) {
        writeln!(out, "{PROTOCOLS}")?;
    }
    if has_losses {
        let link = r#"<a href="data/convergence.csv">convergence.csv</a>"#;
        writeln!(out, r#"<p class="small"><b>Numbers.</b> Every mean loss: {link}</p>"#)?;
    }
    if any(Part::quotes_stored_results) {
        differences::write(out, any(Part::is_dense))?;
    }
    for (part, section) in sections {
        write_section(out, context, *part, section)?;
    }
    record::write(out, context)?;
    writeln!(out, "<script>{}</script></body></html>", include_str!("report/scroll.js"))
}

fn write_section(
    out: &mut String,
    context: &Context,
    part: Part,
    section: &Section,
) -> fmt::Result {
    writeln!(out, r#"<h2 id="{part}">{}</h2>"#, part.title())?;
    for (suffix, figure) in &section.figures {
        let link = |format: &Format| {
            let (extension, name) = (format.extension(), format.extension().to_uppercase());
            format!(r#"<a href="figures/{part}{suffix}.{extension}">{name}</a>"#)
        };
        let links: Vec<_> = Format::ALL.iter().map(link).collect();
        let (svg, links) = (figure.svg(), links.join(" · "));
        writeln!(out, "<figure>{SCROLL}{svg}</div><figcaption>{links}</figcaption></figure>")?;
    }
    let source = match part.set().map(|shape| context.data.file(shape)) {
        Some(Some(file)) => format!(" The diagrams were read from `{file}`."),
        Some(None) => " The diagrams are our own samples.".to_owned(),
        None => String::new(),
    };
    for paragraph in (section.caption.clone() + &source).lines() {
        writeln!(out, "<p>{}</p>", text(paragraph))?;
    }
    for table in &section.shown {
        write_table(out, table.iter().map(|row| row.iter().map(|cell| text(cell))))?;
    }

    // What a part beyond the paper finds for a claim stands under that claim alone.
    if !part.is_beyond() && !section.findings.is_empty() {
        out.push_str("<dl class=\"findings\">\n");
        for finding in &section.findings {
            let cause = finding.cause.as_deref().filter(|_| finding.has_failure());
            let words = text(&format!("{} {}", finding.text, cause.unwrap_or_default()));
            writeln!(
                out,
                "<dt>{}</dt><dd>{words}</dd>",
                badge(finding.verdict(), finding.words())
            )?;
        }
        out.push_str("</dl>\n");
        if section.findings.iter().any(|finding| finding.has_failure() && finding.cause.is_none()) {
            let link = r##" <a href="#differences">What is known</a>"##;
            let link = if part.quotes_stored_results() { link } else { "" };
            let words = "Where a test fails and no cause is given, the cause is unknown.";
            writeln!(out, r#"<p class="small"><b>Cause.</b> {words}{link}</p>"#)?;
        }
    }
    if !section.rule.is_empty() {
        writeln!(out, r#"<p class="small"><b>Rule.</b> {}</p>"#, text(&section.rule))?;
    }
    let link = |(suffix, _): &(String, String)| {
        format!(r#"<a href="data/{part}{suffix}.csv">{part}{suffix}.csv</a>"#)
    };
    let links: Vec<_> = section.tables.iter().map(link).collect();
    let links = links.join(" · ");
    writeln!(out, r#"<p class="small"><b>Numbers.</b> {links}</p>"#)
}
