//! The top of the report: the paper's claims with what the run found, and the list of parts.

use std::fmt::{self, Write};

use super::html::{badge, text, write_table};
use crate::context::{Context, VERSION};
use crate::section::{Section, share, verdict_on};
use crate::verdict::{Claim, Finding, Verdict};
use crate::{Part, data};

pub(super) fn write(
    out: &mut String,
    context: &Context,
    sections: &[(Part, Section)],
    has_losses: bool,
) -> fmt::Result {
    writeln!(
        out,
        "<p>The paper is by Häberle, Bravi and Monod, SIAM/ASA Journal on Uncertainty Quantification
12(2), 2024, doi:10.1137/23M1573811. Every picture here was computed by persiwave {VERSION} with seed {},
and every verdict follows from this run's numbers by a stated rule. A claim is <em>partly</em> supported
if some of its tests pass and some fail.</p>",
        context.seed,
    )?;
    if !context.is_full() {
        out.push_str(
            "<p class=\"notice\"><strong>Quick run.</strong> The samples are far smaller than the \
             paper's, so a claim may fare otherwise at full size, and most of its numbers are not \
             compared. A test that fails on such samples, or a slope that passes within its \
             noise, is <em>inconclusive</em>. Run <code>persiwave reproduce</code> without \
             <code>--quick</code> to settle those.</p>\n",
        );
    }
    let sources = context.data.sources();
    if !sources.is_empty() {
        out.push_str("<div class=\"notice\"><strong>Diagrams from a folder.</strong><ul>\n");
        for [set, source] in sources {
            writeln!(out, "<li>{set}: {}.</li>", text(&source))?;
        }
        out.push_str(
            "</ul>The parts that are not in the paper always use our own samples.</div>\n",
        );
    }

    out.push_str("<h2>The paper's claims, and what this run found</h2>\n");
    if has_losses {
        out.push_str(
            "<p>The loss is a transport cost, with an exponent p from 1 to 4. It is measured in \
             <a href=\"#protocols\">two ways</a>: <code>theorem</code> follows the paper's text, and \
             <code>published</code> its authors' code. A curve <em>keeps up</em> if its log-log slope \
             is about as steep as the bound's, or steeper. The bounds have unknown constants, so a \
             curve that lags fails to show a rate, but refutes no theorem. Several slopes are within \
             their noise of the limit, so these counts change with the seed; each part gives the \
             standard errors.</p>\n",
        );
    }
    for claim in Claim::ALL {
        write_claim(out, claim, sections)?;
    }

    out.push_str("<h2>The parts</h2>\n");
    let header = ["Part", "The paper's claim", "The paper's numbers"].map(str::to_owned);
    let rows = sections.iter().map(|(part, section)| {
        let link = format!(r##"<a href="#{part}">{}</a>"##, part.title());
        if let Some(role) = part.role(section) {
            return [link, format!(r#"<span class="small">{role}</span>"#), String::new()];
        }
        let [claim, numbers] = section.verdicts();
        let claim = claim.map(|verdict| badge(verdict, verdict.on_claim()));
        let numbers = numbers.map(|verdict| badge(verdict, verdict.on_numbers()));
        [link, claim.unwrap_or_default(), numbers.unwrap_or_default()]
    });
    write_table(out, [header].into_iter().chain(rows))
}

fn write_claim(out: &mut String, claim: Claim, sections: &[(Part, Section)]) -> fmt::Result {
    let verdict = verdict_on(claim, sections.iter().map(|(_, section)| section));
    let (title, statement) = (claim.title(), claim.statement());
    let overall = badge(verdict, verdict.on_claim());
    writeln!(out, r#"<h3>{title} {overall}</h3><p class="claim">{statement}</p>"#)?;
    let mut lines: Vec<Vec<(Part, &Finding)>> = Vec::new();
    for (part, section) in sections {
        for finding in section.findings.iter().filter(|finding| finding.claim == Some(claim)) {
            let same = lines.iter_mut().find(|line| line[0].1.pooled == finding.pooled);
            match same.filter(|_| finding.pooled.is_some()) {
                Some(line) => line.push((*part, finding)),
                None => lines.push(vec![(*part, finding)]),
            }
        }
    }
    out.push_str("<dl class=\"findings\">");
    for line in lines {
        let tests = Vec::from_iter(line.iter().flat_map(|(_, finding)| finding.tests.clone()));
        let link = |part: Part| format!(r##"<a href="#{part}">{}</a>"##, part.label());
        let words = match &line[0].1.pooled {
            None => format!("{} {}", text(&line[0].1.text), link(line[0].0)),
            Some(pooled) => {
                let sets = line.iter().map(|&(part, finding)| {
                    let set = part.set().map_or("", data::title).to_lowercase();
                    format!("{set} {} ({})", share(&finding.tests), link(part))
                });
                format!(
                    "<b>{}</b> {}: {}.",
                    share(&tests),
                    text(pooled),
                    Vec::from_iter(sets).join(", ")
                )
            }
        };
        let verdict = Verdict::of(tests);
        writeln!(out, "<dt>{}</dt><dd>{words}</dd>", badge(verdict, verdict.on_claim()))?;
    }
    out.push_str("</dl>\n");
    let was_run = |name: &&str| sections.iter().any(|(part, _)| part.name() == *name);
    let missing = Vec::from_iter(claim.parts().split(' ').filter(|name| !was_run(name)));
    if !missing.is_empty() {
        let missing = missing.join(" ");
        writeln!(out, r#"<p class="small">Left out of this run: <code>{missing}</code></p>"#)?;
    }
    Ok(())
}
