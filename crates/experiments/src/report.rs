//! The report: one page that needs no other file.

use std::fmt::{self, Write};

use persiwave_plot::Format;

use crate::Part;
use crate::context::{Context, VERSION};
use crate::section::{Section, Verdict, grouped};

const PROTOCOLS: &str = "<p>A loss is OT<sub>p</sub><sup>p</sup> between an estimate from N diagrams \
and the mean of all M, both put on a grid. The paper's text and its authors' code do this \
differently, so each curve is measured both ways.</p>
<dl><dt>published</dt><dd>The authors' code: fixed levels, the density sampled at the grid's nodes, \
and both measures scaled to mass 1.</dd>
<dt>theorem</dt><dd>The paper's text: levels that grow with N, the exact mass of each cell, and no \
scaling.</dd></dl>
<p>Negative values count as 0 in both. The paper's exponents and slopes are fitted here to the losses \
that its authors store at github.com/konstantin-haberle/PersistenceWavelets.</p>";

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
<style>{}</style></head><body><h1>{title}</h1>
<p>The paper is by Häberle, Bravi and Monod, SIAM/ASA Journal on Uncertainty Quantification 12(2),
2024, doi:10.1137/23M1573811. Every picture here was computed by persiwave {VERSION} with seed {},
and every verdict follows from this run's numbers by the rule printed under it.</p>"#,
        include_str!("report.css"),
        context.seed,
    )?;
    if !context.is_full() {
        out.push_str(
            "<p class=\"notice\"><strong>Quick run.</strong> The samples are far smaller than the \
             paper's, so most of its numbers are not comparable with these. Run \
             <code>persiwave reproduce</code> without <code>--quick</code> for the full size.</p>\n",
        );
    }
    let summary = sections.iter().map(|(part, section)| {
        let link = format!(r##"<a href="#{part}">{}</a>"##, part.title());
        let tally = section.tally().into_iter();
        let badges: Vec<_> = tally.map(|(kind, words)| badge(kind, &words)).collect();
        [link, badges.join(" ")]
    });
    write_table(out, ["Part", "Verdicts"], summary)?;
    if sections.iter().any(|(part, _)| part.losses().is_some()) {
        writeln!(
            out,
            r#"<h2>The two protocols</h2>{PROTOCOLS}
<p class="small">Every mean loss: <a href="data/convergence.csv">convergence.csv</a></p>"#
        )?;
    }
    for (part, section) in sections {
        write_section(out, *part, section)?;
    }
    write_record(out, context)?;
    writeln!(out, "</body></html>")
}

fn write_section(out: &mut String, part: Part, section: &Section) -> fmt::Result {
    writeln!(out, r#"<h2 id="{part}">{}</h2>"#, part.title())?;
    for (suffix, figure) in &section.figures {
        let link = |format: &Format| {
            let (extension, name) = (format.extension(), format.extension().to_uppercase());
            format!(r#"<a href="figures/{part}{suffix}.{extension}">{name}</a>"#)
        };
        let links: Vec<_> = Format::ALL.iter().map(link).collect();
        let (svg, links) = (figure.svg(), links.join(" · "));
        writeln!(out, "<figure>{svg}<figcaption>{links}</figcaption></figure>")?;
    }
    writeln!(out, "<p>{}</p>", escape(&section.caption))?;

    let mut reasons = Vec::new();
    let rows = section.checks.iter().map(|check| {
        let kind = check.verdict.kind();
        let mut verdict = badge(kind, Verdict::WORDS[kind]);
        if let Some(reason) = check.verdict.reason() {
            if !reasons.contains(&reason) {
                reasons.push(reason);
            }
            let number = 1 + reasons.iter().take_while(|&&r| r != reason).count();
            verdict += &format!("&nbsp;<sup>{number}</sup>");
        }
        let cells = [&check.quantity, &check.paper, &check.ours];
        let [quantity, paper, ours] = cells.map(|cell| escape(cell));
        [quantity, paper, ours, verdict]
    });
    write_table(out, ["Quantity", "Paper", "Ours", "Verdict"], rows)?;
    for (number, reason) in (1..).zip(reasons) {
        let reason = escape(reason);
        writeln!(out, r#"<p class="small"><sup>{number}</sup> {reason}</p>"#)?;
    }
    if !section.rule.is_empty() {
        let rule = escape(&section.rule);
        writeln!(out, r#"<p class="small"><b>Rule.</b> {rule}</p>"#)?;
    }
    let link = |(suffix, _): &(String, String)| {
        format!(r#"<a href="data/{part}{suffix}.csv">{part}{suffix}.csv</a>"#)
    };
    let links: Vec<_> = section.tables.iter().map(link).collect();
    let links = links.join(" · ");
    writeln!(out, r#"<p class="small"><b>Numbers.</b> {links}</p>"#)
}

fn write_record(out: &mut String, context: &Context) -> fmt::Result {
    let sizes = &context.sizes;
    let span = |sizes: &[usize]| {
        let [first, last] = [0, sizes.len() - 1].map(|i| grouped(sizes[i] as f64));
        format!("{} sizes from {first} to {last}", sizes.len())
    };
    let split = |[train, test]: [usize; 2]| format!("{train} to train on, {test} to test");
    let settings = [
        ("Version", VERSION.to_owned()),
        ("Seed", context.seed.to_string()),
        ("Threads", rayon::current_num_threads().to_string()),
        ("Points in a cloud", grouped(sizes.points as f64)),
        ("Reference diagrams M", grouped(sizes.reference() as f64)),
        ("Sample size N", span(&sizes.samples)),
        ("Runs", sizes.runs.to_string()),
        ("Grid", format!("{0} × {0}", sizes.grid)),
        ("Orbits in a class of the paper", split(sizes.paper_split)),
        ("Orbits in a class of ORBIT5K", split(sizes.orbit5k_split)),
        ("N for errors", span(&sizes.errors)),
        ("Diagrams of a law, for errors", grouped(sizes.pool as f64)),
    ];
    out.push_str("<h2>This run</h2>\n");
    let settings = settings.map(|(name, value)| [name.to_owned(), value]);
    write_table(out, ["Setting", "Value"], settings)?;

    let timings = context.timings();
    let total: f64 = timings.iter().map(|timing| timing.seconds).sum();
    let stages = timings.into_iter().map(|timing| {
        let reused = format!("{} of {}", timing.reused, timing.pieces);
        [timing.name, format!("{:.1}", timing.seconds), reused]
    });
    let total = ["All".to_owned(), format!("{total:.1}"), String::new()];
    let header = ["Stage", "Seconds when computed", "Pieces reused"];
    write_table(out, header, stages.chain([total]))
}

/// The cells are HTML already.
fn write_table<const N: usize>(
    out: &mut String,
    header: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> fmt::Result {
    let header = header.join("</th><th>");
    writeln!(out, r#"<div class="scroll"><table><tr><th>{header}</th></tr>"#)?;
    for row in rows {
        writeln!(out, "<tr><td>{}</td></tr>", row.join("</td><td>"))?;
    }
    writeln!(out, "</table></div>")
}

fn badge(kind: usize, words: &str) -> String {
    format!(r#"<span class="verdict kind{kind}">{words}</span>"#)
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}
