//! One module for each command: its arguments, and the library calls that they lead to.

use crate::session::Session;

macro_rules! commands {
    ($($variant:ident($module:ident)),* $(,)?) => {
        #[derive(clap::Subcommand)]
        pub(crate) enum Command {
            $($variant($module::Args)),*
        }

        impl Command {
            pub(crate) fn run(self, session: &Session) -> anyhow::Result<()> {
                match self {
                    $(Self::$variant(args) => args.run(session)),*
                }
            }
        }
    };
}

mod alpha;
mod compare;
mod completions;
mod convert;
mod cubical;
mod demo;
mod density;
mod distance;
mod dtm;
mod embed;
mod estimate;
mod interval;
mod merge;
mod plot;
mod predict;
mod reproduce;
mod resample;
mod rips;
mod sample;
mod summarize;
mod train;

// In the order of `--help`.
commands!(
    Sample(sample),
    Resample(resample),
    Embed(embed),
    Dtm(dtm),
    Rips(rips),
    Alpha(alpha),
    Cubical(cubical),
    Estimate(estimate),
    Merge(merge),
    Density(density),
    Summarize(summarize),
    Distance(distance),
    Train(train),
    Predict(predict),
    Compare(compare),
    Interval(interval),
    Plot(plot),
    Convert(convert),
    Reproduce(reproduce),
    Demo(demo),
    Completions(completions),
);
