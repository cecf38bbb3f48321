//! Whatever a command writes is read by every command that takes that kind of thing.

use crate::{Desk, SQUARE};

/// One kind of thing. In each line, `@` stands for the file.
struct Kind {
    /// A command that writes it, how many items it writes, and in which formats.
    writers: &'static [(&'static str, usize, &'static str)],
    /// A command that prints all that was read, as a table whose first column may number the items.
    echo: &'static str,
    readers: &'static [&'static str],
}

const MANY_CLOUDS: &str = "csv tsv txt npy";
const ONE_CLOUD: &str = "csv tsv txt xyz npy off";
const MANY_DIAGRAMS: &str = "csv tsv txt json npy ripser";
const ONE_DIAGRAM: &str = "csv tsv txt json npy ripser pers tda";

const CLOUDS: Kind = Kind {
    writers: &[
        ("sample circle --points 9", 1, ONE_CLOUD),
        ("sample torus --points 9 --clouds 3", 3, MANY_CLOUDS),
        ("sample sphere --points 2", 1, ONE_CLOUD),
        ("resample square.csv --points 3 --clouds 2", 2, MANY_CLOUDS),
        ("embed series.csv --dimension 1", 1, ONE_CLOUD),
        ("embed series.csv --window 4", 2, MANY_CLOUDS),
        ("convert --clouds counting.csv", 1, ONE_CLOUD),
    ],
    echo: "convert --clouds @",
    readers: &["rips @", "alpha @", "dtm @ -k 1", "plot @ --kind cloud -o out.svg"],
};

const IMAGES: Kind = Kind {
    writers: &[
        ("dtm square.csv -k 2", 1, "csv npy"),
        ("dtm square.csv square.csv -k 2", 2, "csv npy"),
        ("dtm square.csv -k 2 --grid 6", 1, "npy"),
        ("dtm square.csv square.csv -k 2 --grid 6", 2, "npy"),
        ("dtm solid.csv -k 2 --grid 5", 1, "npy"),
        ("dtm solid.csv solid.csv -k 2 --grid 5", 2, "npy"),
    ],
    echo: "cubical @ --stack",
    readers: &["cubical @ --stack --locate", "plot @ --stack -o out.svg"],
};

const DIAGRAMS: Kind = Kind {
    writers: &[
        ("rips square.csv", 1, ONE_DIAGRAM),
        ("rips square.csv --threshold 1.2", 1, ONE_DIAGRAM),
        ("rips square.csv solid.csv --cycles", 2, "csv"),
        ("alpha square.csv solid.csv", 2, MANY_DIAGRAMS),
        ("alpha solid.csv --simplices", 1, "csv"),
        ("cubical series.csv --superlevel", 1, ONE_DIAGRAM),
        ("cubical masked.csv --locate", 1, "csv"),
        ("cubical masked.csv --superlevel", 1, ONE_DIAGRAM),
        ("cubical no-data.csv", 1, ONE_DIAGRAM),
        ("cubical absent.csv", 1, ONE_DIAGRAM),
        ("cubical absent.csv masked.csv absent.csv", 3, MANY_DIAGRAMS),
        ("convert bar.csv --dim 1", 1, "csv pairs"),
        ("sample triangles --clouds 3", 3, MANY_DIAGRAMS),
    ],
    echo: "convert @",
    readers: &[
        "distance @ bar.csv",
        "distance @ @ --pairwise --metric bottleneck --dim 0",
        "summarize @ --kind entropy",
        "summarize @ --kind betti --dim 0 --range 0:1",
        "summarize @ bar.csv --kind image",
        "estimate @ bar.csv -o out.json",
        "interval @ @ --resamples 99",
        "compare @ bars.csv --permutations 99",
        "train a=@ b=bar.csv --folds 0 -o out.json",
        "predict classifier.json @",
        "plot @ --kind diagram -o out.svg",
        "plot @ --kind barcode --index 0 -o out.svg",
    ],
};

const MODELS: Kind = Kind {
    writers: &[
        ("estimate bars.csv --preset theorem --radius 8", 1, "json"),
        ("estimate bars.csv", 1, "json"),
        ("estimate bars.csv --wavelet db2", 1, "json"),
        ("estimate endless.csv", 1, "json"),
        ("merge part.json part.json", 1, "json"),
    ],
    echo: "density @ --at bar.csv",
    readers: &[
        "density @ --grid 2",
        "distance @ bar.csv --grid 8",
        "distance @ @ --metric hellinger",
        "summarize @ --kind betti",
        "plot @ -o out.svg",
    ],
};

const CLASSIFIERS: Kind = Kind {
    writers: &[
        ("train a=bar.csv b=bars.csv", 1, "json"),
        ("train a=endless.csv b=bars.csv --folds 2", 1, "json"),
    ],
    echo: "predict @ bar.csv",
    readers: &["predict @ endless.csv --all", "plot @ -o out.svg"],
};

const LABELS: Kind = Kind {
    writers: &[("predict classifier.json few.csv many.csv", 1, "csv")],
    echo: "train few.csv many.csv --labels @ --folds 0 -o -",
    readers: &[],
};

const DISTANCES: Kind = Kind {
    writers: &[
        ("distance bars.csv --pairwise", 1, "csv"),
        ("distance bar.csv --pairwise", 1, "csv"),
        ("distance endless.csv bars.csv --pairwise --metric bottleneck", 1, "csv"),
    ],
    echo: "rips @ --input distances",
    readers: &[],
};

const LOCATIONS: Kind = Kind {
    writers: &[("density part.json --grid 2", 1, "csv")],
    echo: "density part.json --at @",
    readers: &[],
};

fn desk() -> Desk {
    let desk = Desk::new()
        .with("square.csv", SQUARE)
        .with("solid.csv", "0,0,0\n1,0,0\n0,1,0\n0,0,1\n1,1,1\n")
        .with("counting.csv", "x,y\n0,1\n1,5\n2,2\n3,7\n")
        .with("series.csv", "3.5\n1\n4\n1\n5\n9\n2\n6\n")
        .with("masked.csv", "1,2,1\n3,inf,2\n1,4,1\n")
        .with("absent.csv", "inf,inf\ninf,inf\n")
        .with("no-data.csv", "-3.4028234663852886e38,3,3,3\n3,3,3,3\n3,3,7,3\n3,3,3,3\n")
        .with("few.csv", "diagram,dim,birth,death\n0,1,1,2\n1,1,1,2.1\n")
        .with("many.csv", "diagram,dim,birth,death\n0,1,3,9\n0,1,4,9\n1,1,3,8\n1,1,4,8\n")
        .with("bar.csv", "birth,death\n1,2\n")
        .with("endless.csv", "diagram,dim,birth,death\n0,1,1,inf\n0,1,1,2\n1,1,0,0\n")
        .with("bars.csv", "diagram,dim,birth,death\n0,1,1,2\n1,1,0.5,2.5\n2,1,0.25,0.3\n");
    desk.run("train +a=few.csv b;c=many.csv --folds 0 -o classifier.json");
    desk.run(
        "estimate bars.csv --preset theorem --radius 8 --strips 0-3 --finest-level 4 -o part.json",
    );
    desk
}

/// The number of items in a table whose first column is `cloud` or `diagram`, or else 1.
fn items(table: &str) -> usize {
    let is_numbered = table.starts_with("cloud,") || table.starts_with("diagram,");
    let number = |line: &str| line.split(',').next()?.parse::<usize>().ok();
    table.lines().filter_map(number).max().filter(|_| is_numbered).map_or(1, |last| last + 1)
}

fn check(kind: &Kind) {
    let desk = desk();
    for &(writer, count, formats) in kind.writers {
        let mut echoes = Vec::new();
        for format in formats.split(' ') {
            let file = format!("{}.{format}", writer.replace([' ', '=', '.'], "_"));
            desk.run(&format!("{writer} -o {file}"));
            echoes.push(desk.run(&kind.echo.replace('@', &file)).out);
            assert_eq!(items(&echoes[0]), count, "{writer}");
            assert_eq!(echoes.last(), echoes.first(), "{writer}, as {format}");
            // All readers share the parsers, so a text and a binary form are enough for each.
            for reader in kind.readers.iter().filter(|_| echoes.len() == 1 || format == "npy") {
                desk.run(&reader.replace('@', &file));
            }
        }
        // What is read back is what was computed, and not only the same in every format.
        if kind.echo.starts_with("convert") && formats.contains("npy") {
            assert_eq!(echoes[0], desk.run(writer).out, "{writer}");
        }
    }
}

#[test]
fn all_that_is_written_is_read() {
    let kinds = [CLOUDS, IMAGES, DIAGRAMS, MODELS, CLASSIFIERS, LABELS, DISTANCES, LOCATIONS];
    std::thread::scope(|scope| {
        for kind in &kinds {
            scope.spawn(|| check(kind));
        }
    });
}

#[test]
fn one_image_is_the_same_as_a_batch_or_alone() {
    let desk = desk();
    desk.run("dtm square.csv -k 2 --grid 16 -o one.npy");
    desk.run("dtm square.csv square.csv -k 2 --grid 16 -o two.npy");
    let alone = desk.run("cubical one.npy");
    assert_eq!(desk.run("cubical one.npy --stack").out, alone.out);
    assert!(desk.run("cubical two.npy --stack").out.starts_with(&alone.out));
    assert!(desk.read("one.npy").contains("'shape': (16, 16)"));
}
