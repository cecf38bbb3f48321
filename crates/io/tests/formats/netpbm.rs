//! PBM, PGM, PPM, PAM and PFM, written by hand from their manual pages.

use persiwave_io::{Reader, Source};

use crate::images::{counting, read};
use crate::{refused, text};

/// Checks that the file holds 0 to 5 in two rows, and gives the notes.
#[track_caller]
fn counts(source: Source) -> String {
    let (image, notes) = read(&source);
    assert_eq!(image, counting(&[2, 3], |x| x));
    notes
}

fn binary(header: &str, pixels: &[u8]) -> Source {
    text([header.as_bytes(), pixels].concat())
}

#[test]
fn a_header_may_break_its_lines_anywhere() {
    for picture in [
        "P2\n3\n2\n255\n0 1 2\n3 4 5\n",
        "P2\n3\n2\n9\n0\n1\n2\n3\n4\n5\n",
        "P2 3 2 5 0 1 2 3 4 5",
        "\u{feff}P2\r\n3# wide\r\n2 9\r\n0 1 2 # top\r\n3 4 5 # bottom",
        "P3 3 2 9\n0 0 0 1 1 1 2 2 2 3 3 3 4 4 4 5 5 5\n",
    ] {
        assert!(counts(text(picture)).contains("read as a Netpbm image"));
        assert_eq!(counts(Source::new("a.pgm", picture)), "");
    }
}

#[test]
fn a_damaged_picture_is_not_taken_for_a_series() {
    let short = "P2\n3\n2\n255\n0\n1\n2\n3\n4\n";
    refused(Reader::new().images(&text(short)), "promises 6 whole numbers, but 5 follow");
    assert_eq!(Reader::new().header(true).series(&text(short)).unwrap().value[0].len(), 8);
    let named = |content: &str| Reader::new().images(&Source::new("a.pgm", content));
    refused(named("P2\n3\n2\n9\n0\n1\n2.5\n"), "but 2 follow, and then \"2.5\"");
    refused(named("P2\n3\n"), "header is damaged");
    refused(named("P2\n1 1\n70000\n1\n"), "largest value is 70000");
    refused(named("P2\n2 1\n9\n1 10\n"), "the value 10");
    refused(named("P5\n2 1\n9\n\x01\x0a"), "the value 10");
    assert_eq!(read(&text("P2\n3\n2\n9\n0\n1\n")).0.shape(), [5]);
}

#[test]
fn the_raster_starts_after_the_headers_last_line() {
    for header in ["P5\r\n3 2\r\n255\r\n", "P5\n3 2\n255 \n", "P5 3 2 255 ", "P5\n3 2\n255#\n\n"] {
        assert_eq!(counts(binary(header, &[0, 1, 2, 3, 4, 5])), "");
    }
    // These pixels are white space themselves.
    for header in ["P5\n2 1\n255\n", "P5\r2 1\r255\r", "P5\r\n2 1\r\n255\r\n"] {
        assert_eq!(read(&binary(header, b"\n ")).0.values(), [10.0, 32.0]);
    }
    refused(Reader::new().images(&binary("P5\r\n2 1\r\n255\r\n", b"\r\n\x01")), "copied as text");
}

#[test]
fn pbm_has_black_as_one() {
    for picture in [text("P1\n3 2\n101\n0 1 0\n"), binary("P4\n3 2\n", &[0b1010_0000, 0b0101_1111])]
    {
        let (image, notes) = read(&picture);
        assert_eq!(image, counting(&[2, 3], |x| x % 2.0));
        assert!(notes.contains("inverted"));
    }
}

#[test]
fn pam_names_its_channels() {
    let pam = |depth: u8, tuple: &str, pixels: &[u8]| {
        let sizes = format!("WIDTH 3\n# a comment\nHEIGHT 2\nDEPTH {depth}\nMAXVAL 9");
        binary(&format!("P7\n{sizes}\nTUPLTYPE {tuple}\nENDHDR\n"), pixels)
    };
    assert_eq!(counts(pam(1, "GRAYSCALE", &[0, 1, 2, 3, 4, 5])), "");
    let opaque = |last| pam(2, "GRAYSCALE_ALPHA", &[0, 9, 1, 9, 2, 9, 3, 9, 4, 9, 5, last]);
    assert_eq!(counts(opaque(9)), "");
    assert!(counts(opaque(8)).contains("transparency"));
    refused(Reader::new().images(&pam(4, "CMYK", &[0; 24])), "TUPLTYPE \"CMYK\"");
}

#[test]
fn pfm_runs_from_the_bottom_in_the_order_of_its_scales_sign() {
    let rows = [3.0_f32, 4.0, 5.0, 0.0, 1.0, 2.0];
    assert_eq!(counts(binary("Pf\n3 2\n-1.0\n", rows.map(f32::to_le_bytes).as_flattened())), "");
    let colours = rows.map(|x| [x.to_be_bytes(); 3]);
    assert!(
        counts(binary("PF\n3 2\n2\n", colours.as_flattened().as_flattened())).contains("scale")
    );
}
