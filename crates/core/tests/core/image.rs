//! Images are checked when they are made.

use persiwave_core::Image;

fn refusal(shape: &[usize], values: Vec<f64>) -> String {
    Image::new(shape, values).unwrap_err().to_string()
}

#[test]
fn the_first_nan_is_named_by_its_array_indices() {
    let mut values = vec![f64::INFINITY; 24];
    assert!(Image::new([2, 3, 4], values.clone()).is_ok());
    (values[21], values[23]) = (f64::NAN, f64::NAN);
    assert!(refusal(&[2, 3, 4], values).contains("index [1, 2, 1] is NaN"));
}

#[test]
fn a_shape_has_one_to_three_axes_that_the_values_fill() {
    assert!(refusal(&[], vec![0.0]).contains("has 0 axes"));
    assert!(refusal(&[1; 4], vec![0.0]).contains("has 4 axes"));
    assert!(refusal(&[3, 0], vec![]).contains("holds no values"));
    assert!(refusal(&[2, 2], vec![0.0; 5]).contains("5 numbers do not fill"));
    assert!(refusal(&[usize::MAX, usize::MAX], vec![0.0]).contains("do not fill"));
}
