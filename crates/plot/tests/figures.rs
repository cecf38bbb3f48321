//! What the files of a figure hold.

use std::io::Cursor;

use persiwave_core::{Bar, Diagram, Grid, Image, PointCloud};
use persiwave_learn::{PermutationTest, Trainer};
use persiwave_plot::{Error, Figure, Format};
use persiwave_wavelet::{Estimator, Preset};

/// The lines of text in the SVG, which must be well-formed and hold only finite numbers.
fn lines(figure: &Figure) -> Vec<String> {
    let svg = figure.svg();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let attributes = document.descendants().flat_map(|node| node.attributes());
    for attribute in attributes.filter(|a| a.name() != "href") {
        let value = attribute.value();
        assert!(!value.contains("NaN") && !value.contains("inf"), "{value}");
    }
    let words = |line: roxmltree::Node| line.children().filter_map(|span| span.text()).collect();
    let texts = document.descendants().filter(|n| n.has_tag_name("text"));
    texts.map(words).collect()
}

fn says(figure: &Figure, words: &str) -> bool {
    lines(figure).iter().any(|line| line == words)
}

/// The column and row of each pixel of the PNG that has this colour.
fn pixels(figure: &Figure, rgb: [u8; 3]) -> Vec<(usize, usize)> {
    let decoder = png::Decoder::new(Cursor::new(figure.render(Format::Png)));
    let mut reader = decoder.read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut bytes).unwrap().width as usize;
    let all = bytes.chunks(4).enumerate();
    all.filter(|(_, pixel)| pixel[..3] == rgb).map(|(i, _)| (i % width, i / width)).collect()
}

#[test]
fn titles_and_labels_stay_text() {
    let words = "<b>&amp; $x_{1}$ τ é";
    let grid = Grid::square(0.0..1.0, 1).unwrap();
    let classes = Figure::classes(&grid, &[(words, &[1.0])]).unwrap();
    assert!(says(&classes, words));
    assert!(says(&Figure::diagram(&[]).title(words), words));
    assert!(says(&Figure::diagram(&[]).title("a\0b"), "a b"));
}

#[test]
fn the_font_covers_greek_scripts_and_accents() {
    let face = ttf_parser::Face::parse(include_bytes!("../font/PersiwaveSans.ttf"), 0).unwrap();
    for character in "αβμτΩ⁰¹²³⁴⁹⁺⁻₀₁₉₊₋äéñøłšő∞√≤≈−×←→…".chars()
    {
        assert!(face.glyph_index(character).is_some(), "{character}");
    }
}

#[test]
fn infinity_is_marked_only_if_a_bar_never_dies() {
    let diagram = |death| Figure::diagram(&[Diagram::from_bars([(0, 0.0, death)]).unwrap()]);
    assert!(says(&diagram(f64::INFINITY), "∞"));
    assert!(!says(&diagram(2.0), "∞"));
}

#[test]
fn birth_runs_rightward_and_death_upward() {
    let grid = Grid::new(0.0..1.0, 2.0..3.0, 3, 3).unwrap();
    let middle = |cell: usize| {
        let mut values = [1.0; 9];
        values[cell] = -1.0;
        let negative = pixels(&Figure::density(&grid, &values).unwrap(), [240, 168, 200]);
        let (xs, ys): (Vec<usize>, Vec<usize>) = negative.into_iter().unzip();
        let mean = |all: Vec<usize>| all.iter().sum::<usize>() / all.len();
        (mean(xs), mean(ys))
    };
    let (low, later_birth, later_death) = (middle(0), middle(1), middle(3));
    assert!(later_birth.0 > low.0 + 200 && later_birth.1.abs_diff(low.1) < 20);
    assert!(later_death.1 + 200 < low.1 && later_death.0.abs_diff(low.0) < 20);
}

#[test]
fn a_peaked_density_gets_a_logarithmic_scale() {
    let grid = Grid::square(0.0..1.0, 2).unwrap();
    let figure = |peak| Figure::density(&grid, &[1.0, 2.0, 3.0, peak]).unwrap();
    let has = |peak, ticks: [&str; 3]| ticks.iter().all(|tick| says(&figure(peak), tick));
    assert!(has(2000.0, ["10", "100", "1000"]));
    assert!(has(40.0, ["10", "20", "30"]));
}

#[test]
fn degenerate_and_extreme_values_are_drawn() {
    let mut figures = vec![Figure::diagram(&[]), Figure::barcode(&Diagram::default())];
    let ranges = [
        (0.0, 5e-324),
        (1e-200, 2e-200),
        (1.0, 1.0 + f64::EPSILON),
        (-3.0, -2.0),
        (f64::MIN, f64::MAX),
    ];
    for (low, high) in ranges {
        let diagram = Diagram::from_bars([(0, low, high), (255, low, f64::INFINITY)]).unwrap();
        figures.extend([Figure::barcode(&diagram), Figure::diagram(&[diagram])]);
        for dim in [1, 2, 4] {
            let cloud = PointCloud::new(vec![low, high, high, low], dim).unwrap();
            figures.push(Figure::cloud(&cloud));
        }
        let grid = Grid::new(0.0..1.0, 0.0..1.0, 1, 2).unwrap();
        figures.push(Figure::density(&grid, &[low, high]).unwrap());
        figures.push(Figure::difference(&grid, &[low, high], ["", ""]).unwrap());
    }
    for figure in figures {
        assert!(!lines(&figure).is_empty());
        assert!(figure.render(Format::Png).len() < 200_000);
        assert!(figure.render(Format::Pdf).starts_with(b"%PDF"));
    }
}

#[test]
fn a_million_points_give_small_files() {
    let spiral = (0..1_000_000).map(|i| (f64::from(i).sqrt(), f64::from(i)));
    let points: Vec<_> = spiral.map(|(r, t)| [r * t.cos(), r * t.sin()]).collect();
    let diagram = Diagram::from_bars(points.iter().map(|p| (1, p[0], p[0] + p[1].abs()))).unwrap();
    let cloud = Figure::cloud(&PointCloud::from_points(&points).unwrap());
    for figure in [cloud, Figure::barcode(&diagram), Figure::diagram(&[diagram])] {
        for &format in Format::ALL {
            assert!(figure.render(format).len() < 1_000_000);
        }
    }
}

#[test]
fn a_shortened_barcode_says_so_and_keeps_the_longest_bar() {
    let short = (0..1000).map(|_| (1, 0.0, 0.01));
    let figure = Figure::barcode(&Diagram::from_bars(short.chain([(1, 0.0, 50.0)])).unwrap());
    assert!(says(&figure, "The longest bars of each dimension: 300 of 1001"));
    assert!(says(&figure, "50"));
}

#[test]
fn cycles_are_drawn_and_checked() {
    let cloud = PointCloud::from_points(&[[0.0, 0.0], [1.0, 1.0]]).unwrap();
    let vermilion = |figure: Figure| pixels(&figure, [0xd5, 0x5e, 0]).len();
    assert_eq!(vermilion(Figure::cloud(&cloud)), 0);
    assert!(vermilion(Figure::cloud_with_cycles(&cloud, &[vec![[0, 1]]]).unwrap()) > 1000);
    let outside = Figure::cloud_with_cycles(&cloud, &[vec![[0, 2]]]);
    assert!(matches!(outside, Err(Error::Vertex { vertex: 2, .. })));
}

#[test]
fn bad_values_and_formats_are_refused() {
    let grid = Grid::square(0.0..1.0, 1).unwrap();
    let refusal = |values: &[f64]| Figure::density(&grid, values).unwrap_err();
    assert!(matches!(refusal(&[]), Error::Cells { .. }));
    assert!(matches!(refusal(&[f64::NAN]), Error::Value { .. }));
    assert!("jpg".parse::<Format>().is_err());
    assert_eq!("PDF".parse::<Format>().unwrap(), Format::Pdf);
}

/// Twenty diagrams with H0 and H1 bars, whose deaths grow with `scale`.
fn group(scale: f64) -> Vec<Diagram> {
    let diagram = |i: i32| {
        let jitter = |j: i32| (f64::from(7 * i + j) * 0.618).fract();
        let bars = (0..8).flat_map(|j| {
            let (birth, length) = (jitter(j), scale * (0.1 + jitter(3 * j + 1)));
            [(0, 0.0, length), (1, birth, birth + length)]
        });
        Diagram::from_bars(bars).unwrap()
    };
    (0..20).map(diagram).collect()
}

#[test]
fn every_preset_draws_h0_as_a_curve_and_no_points_as_an_empty_plot() {
    for &preset in Preset::ALL {
        let figure = |dim: usize| {
            let estimator = Estimator::new().preset(preset).dim(dim);
            Figure::estimate(&estimator.fit(&group(1.0)).unwrap()).unwrap()
        };
        assert!(says(&figure(0), "H0 bars per unit of death"), "{preset}");
        assert!(says(&figure(1), "H1 bars per unit area"), "{preset}");
        assert!(says(&figure(2), "No mass"), "{preset}");
    }
}

#[test]
fn an_estimates_window_holds_one_far_bar_among_many() {
    let mut diagrams = group(1.0);
    diagrams[0].push(1, 1.0, 61.0).unwrap();
    let figure = Figure::estimate(&Estimator::new().fit(&diagrams).unwrap()).unwrap();
    assert!(says(&figure, "60"));
}

/// The numbers on the axes.
fn ticks(figure: &Figure) -> Vec<f64> {
    lines(figure).iter().filter_map(|line| line.replace('−', "-").parse().ok()).collect()
}

#[test]
fn pictures_show_the_bulk_and_say_what_lies_far_from_it() {
    for (birth, death) in [(0.0, 1e6), (0.0, f64::MAX), (-999_999.0, 1.0)] {
        let mut diagrams = group(1.0);
        for diagram in &mut diagrams {
            (0..2).for_each(|dim| diagram.push(dim, birth, death).unwrap());
            diagram.push(0, 0.0, f64::INFINITY).unwrap();
        }
        let estimate = |dim| Figure::estimate(&Estimator::new().dim(dim).fit(&diagrams).unwrap());
        for (figure, words) in [
            (estimate(0).unwrap(), "Outside the picture: 20 far bars"),
            (estimate(1).unwrap(), "Outside the picture: 20 far bars"),
            (Figure::diagram(&diagrams), "not to scale: 40 far bars"),
            (Figure::barcode(&diagrams[0]), "not to scale: 2 far bars"),
        ] {
            assert!(lines(&figure).iter().any(|line| line.contains(words)), "{words}");
            assert!(ticks(&figure).contains(&1.0), "{:?}", lines(&figure));
        }
    }
}

#[test]
fn axes_count_from_a_large_offset() {
    let moved = |diagram: &Diagram| {
        Diagram::from_bars(diagram.iter().map(|(dim, bar)| (dim, bar.birth + 1e9, bar.death + 1e9)))
    };
    let diagrams: Vec<_> = group(1.0).iter().map(|diagram| moved(diagram).unwrap()).collect();
    let estimate = |dim| Figure::estimate(&Estimator::new().dim(dim).fit(&diagrams).unwrap());
    for figure in [estimate(0).unwrap(), estimate(1).unwrap(), Figure::diagram(&diagrams)] {
        assert!(says(&figure, "Death − 1×109") && ticks(&figure).contains(&1.0));
    }
    assert!(says(&Figure::barcode(&diagrams[0]), "Scale − 1×109"));
}

#[test]
fn a_bulk_that_would_be_a_speck_is_enlarged() {
    let mut diagrams = group(1.0);
    let figure = |diagrams: &[Diagram]| Figure::estimate(&Estimator::new().fit(diagrams).unwrap());
    assert!(!says(&figure(&diagrams).unwrap(), "Detail"));
    diagrams[0].push(1, 0.0, 255.0).unwrap();
    let figure = figure(&diagrams).unwrap();
    assert!(says(&figure, "Detail") && says(&figure, "250") && ticks(&figure).contains(&1.0));
}

#[test]
fn a_pdf_holds_each_label_as_one_string() {
    let pdf = Figure::diagram(&group(1.0)).title("Two loops").render(Format::Pdf);
    let start = pdf.windows(7).position(|bytes| bytes == b"stream\n").unwrap() + 7;
    let commands = miniz_oxide::inflate::decompress_to_vec_zlib(&pdf[start..]).unwrap();
    let face = ttf_parser::Face::parse(include_bytes!("../font/PersiwaveSans.ttf"), 0).unwrap();
    for words in ["Birth", "Death", "Two loops", "20 diagrams"] {
        let ids = words.chars().flat_map(|c| face.glyph_index(c).unwrap().0.to_be_bytes());
        let mut shown = pdf_writer::Content::new();
        shown.show(pdf_writer::Str(&Vec::from_iter(ids)));
        let shown = shown.finish();
        assert!(commands.windows(shown.len()).any(|bytes| bytes == &shown[..]), "{words}");
    }
}

#[test]
fn models_of_groups_name_the_groups() {
    let (short, long) = (group(1.0), group(3.0));
    let test = PermutationTest::new().permutations(99);
    let figure = Figure::comparison(&test.compare(&short, &long).unwrap(), ["<a>", "b"]).unwrap();
    assert!(says(&figure, "More in <a>") && says(&figure, "Significant at 5%"));

    let labels = [["<a>"; 20], ["b"; 20]].concat();
    let classifier = Trainer::new().folds(0).train(&[short, long].concat(), &labels);
    let figure = Figure::classifier(&classifier.unwrap()).unwrap();
    assert_eq!(lines(&figure).iter().filter(|line| *line == "<a>").count(), 2);
}

const BLUE: [u8; 3] = [0x00, 0x72, 0xb2];

/// The left, top, right and bottom of some pixels.
fn frame(pixels: &[(usize, usize)]) -> [f64; 4] {
    let (xs, ys) = (pixels.iter().map(|p| p.0), pixels.iter().map(|p| p.1));
    [xs.clone().min(), ys.clone().min(), xs.max(), ys.max()].map(|end| end.unwrap() as f64)
}

fn with_one_bar(image: &Image, bar: Bar, birth: &[usize], death: Option<&[usize]>) -> Figure {
    Figure::image_with_bars(image, [(0, bar, birth, death)], 6).unwrap()
}

#[test]
fn a_mark_stands_on_its_pixel_and_pixels_are_square() {
    // The one absent pixel shows where the image has it.
    let mut values = vec![1.0; 3 * 5];
    values[2 * 5 + 1] = f64::INFINITY;
    let image = Image::new([3, 5], values).unwrap();
    let figure = with_one_bar(&image, Bar { birth: 1.0, death: f64::INFINITY }, &[2, 1], None);
    let mut absent = pixels(&figure, [0xf0, 0xa8, 0xc8]);
    let top = absent[0].1;
    let width = absent.iter().filter(|pixel| pixel.1 == top).count();
    absent.retain(|pixel| pixel.1 < top + width + 10);
    let [left, top, right, bottom] = frame(&absent);
    assert!(((right - left) - (bottom - top)).abs() <= 2.0);
    let mut badge = pixels(&figure, BLUE);
    badge.retain(|&(x, y)| (left..right).contains(&(x as f64)) && (y as f64) < bottom);
    let [a, b, c, d] = frame(&badge);
    assert!((a + c - left - right).abs() <= 4.0 && (b + d - top - bottom).abs() <= 4.0);
    assert!(says(&figure, "Absent") && says(&figure, "1: H0 from 1 to ∞"));
}

#[test]
fn the_longest_bars_are_marked_and_ties_and_negation_are_told() {
    let image = Image::new([5], vec![9.0, 1.0, 5.0, 1.0, 5.0]).unwrap();
    let bar = |birth, death| Bar { birth, death };
    let bars: [(_, _, &[usize], Option<&[usize]>); 3] = [
        (0, bar(-5.0, -1.0), &[2], Some(&[1])),
        (0, bar(-5.0, -1.0), &[4], Some(&[3])),
        (0, bar(-9.0, f64::INFINITY), &[0], None),
    ];
    let figure = Figure::image_with_bars(&image, bars, 2).unwrap();
    assert!(says(&figure, "1: H0 from −9 to ∞") && says(&figure, "2: H0 from −5 to −1"));
    assert!(says(&figure, "Unmarked, but as long as the last: 1 bar") && says(&figure, "×2"));
    assert!(lines(&figure).iter().any(|line| line.starts_with("Superlevel")));
    let stray = Figure::image_with_bars(&image, [(0, bar(0.0, 1.0), &[5][..], None)], 2);
    assert!(matches!(stray, Err(Error::Pixel { .. })));
}

#[test]
fn a_volume_is_cut_through_its_marks_along_its_shortest_axis() {
    let image = Image::new([4, 3, 5], (0..60).map(f64::from).collect()).unwrap();
    let bar = Bar { birth: 5.0, death: 59.0 };
    let figure = with_one_bar(&image, bar, &[0, 1, 0], Some(&[3, 2, 4]));
    assert!(says(&figure, "1 is born in slice 1") && says(&figure, "1 dies in slice 2"));
    assert!(says(&figure, "Slices along axis 1 of a volume of 4 × 3 × 5"));
}

#[test]
fn any_array_is_drawn_in_a_bounded_file() {
    let shapes = [&[1][..], &[1, 1, 1], &[300_000], &[2, 9000], &[700, 1, 600], &[2, 2, 2]];
    for shape in shapes {
        for ends in [[0.0; 2], [f64::MIN, f64::MAX], [f64::INFINITY; 2], [1.0, f64::NEG_INFINITY]] {
            let values = (0..shape.iter().product()).map(|place: usize| ends[place % 2]);
            let image = Image::new(shape, values.collect()).unwrap();
            let corner = vec![0; shape.len()];
            let marked = with_one_bar(&image, Bar { birth: 0.0, death: 1.0 }, &corner, None);
            assert!(!lines(&marked).is_empty() && Figure::image(&image).svg().len() < 1_000_000);
        }
    }
}

#[test]
fn an_images_diagram_has_axes_of_its_own_range_and_a_crowd_has_a_panel_for_each_dimension() {
    let diagram = |bars: u32| {
        let bar = |i: u32| (i as usize % 2, 1000.0 + f64::from(i % 97), 1500.0 + f64::from(i % 89));
        [Diagram::from_bars((0..bars).map(bar)).unwrap()]
    };
    let panels = |figure: &Figure| lines(figure).iter().filter(|line| *line == "Birth").count();
    let few = Figure::diagram(&diagram(100));
    assert!(!says(&few, "0") && !says(&Figure::barcode(&diagram(100)[0]), "0"));
    assert_eq!((panels(&few), panels(&Figure::diagram(&diagram(20_000)))), (1, 2));
}
