//! Walks that would overflow the stack or never end, if they were recursive or not linear.

use crate::support::*;

const SHIFT: &str = "124,1.,0.,0.,1.,0.,1.,0.,0.,0.,0.,1.,0.;";

#[test]
fn deep_nesting_is_walked_without_recursion() {
    const LEVELS: u32 = 30_000;
    let mut records = vec![(0, 0, "110,0.,0.,0.,1.,0.,0.;".to_owned())];
    records.extend((0..LEVELS).map(|level| (0, 0, format!("102,1,{};", 2 * level + 1))));
    let (mut model, top) = (file(&records), id(2 * LEVELS + 1));
    assert_eq!(model.graph().select(&"users(D1)".parse().unwrap()).len(), model.len());
    assert_eq!(places(&model, id(1), [0.0; 3]), [[0.0; 3]]);
    assert_eq!(model.extract([top]).unwrap().len(), model.len());
    model.convert_unit(Unit::Meter).unwrap();
    assert_eq!(model.remove([top]).unwrap().len(), model.len());
}

#[test]
fn a_cycle_is_an_error_only_where_it_must_have_a_place() {
    let mut model = file(&[(0, 0, "102,1,3;"), (0, 0, "102,1,1;"), (0, 5, SHIFT)]);
    let graph = model.graph();
    assert!(graph.placements(id(1)).unwrap_err().message().contains("a part of itself"));
    assert!(graph.placements(id(5)).unwrap_err().message().contains("loops through D5"));
    assert_eq!(model.extract([id(3)]).unwrap().len(), 2);
    model.convert_unit(Unit::Meter).unwrap();
    assert_eq!(model.remove([id(1)]).unwrap(), [id(1), id(3)]);
}

#[test]
fn instances_that_multiply_meet_the_limit() {
    let mut model = Model::default();
    let part = line(&mut model, 1.0).id();
    let mut members = vec![part];
    for level in 0..60 {
        let definition = subfigure(&mut model, "level", &members);
        members = [0.0, 2f64.powi(-level)]
            .map(|x| instance(&mut model, definition, [x, 0.0, 0.0]).id())
            .into();
    }
    assert_eq!(model.graph().placements(part).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(model.extract([part]).unwrap().len(), model.len());

    let array = plain(&["116,0.,0.,0.;", "412,1,1.,0.,0.,0.,2000000000,2000000000,1.,1.,0.,0,0;"]);
    assert_eq!(array.graph().placements(id(1)).unwrap_err().kind(), ErrorKind::Limit);
}
