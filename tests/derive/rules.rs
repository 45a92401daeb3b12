//! The attributes that place, count and default parameters.

use iges::Param;

use crate::support::*;

#[test]
fn index_gives_the_order_of_the_file() {
    derived! { IgesEntity:
        #[iges(entity = 100)]
        struct Arc {
            #[iges(index = 3)] start: [f64; 2],
            #[iges(level)] level: u32,
            #[iges(index = 4)] end: [f64; 2],
            #[iges(index = 2)] center: [f64; 2],
            #[iges(name)] name: String,
            #[iges(index = 1)] z: f64,
        }
    }
    let (start, end, center) = ([4.0, 3.0], [2.0, 5.0], [2.0, 3.0]);
    let arc = Arc { start, level: 2, end, center, name: "a".into(), z: 1.0 };
    round_trip(&arc, &["406,1,1Ha;", "100,1.,2.,3.,4.,3.,2.,5.,0,1,1;"]);
}

#[test]
fn index_moves_lists_counts_and_children() {
    derived! { IgesParams:
        struct Yx { #[iges(index = 2)] y: i32, #[iges(index = 1)] x: Vec<i32> }
    }
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Shuffled {
            #[iges(index = 4, len = n)] items: Vec<Yx>,
            #[iges(index = 3)] second: Segment,
            #[iges(index = 1, count(n = items.len()))] title: String,
            #[iges(index = 2)] first: Option<Dot>,
        }
    }
    let items = vec![Yx { y: 6, x: vec![4, 5] }, Yx { y: 7, x: vec![] }];
    let value =
        Shuffled { items, second: segment(1.0), title: "t".into(), first: Some(Dot([0.0; 3])) };
    round_trip(&value, &[LINE_1, "116,0.,0.,0.,0;", "5001,2,1Ht,3,1,2,4,5,6,0,7;"]);
}

#[test]
fn counts_stand_before_their_field_and_may_use_each_other() {
    const EXTRA: usize = 1;
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Counted {
            first: i32,
            #[iges(count(n = a.len(), m = n * 2 + EXTRA))]
            #[iges(count(chars = text.len()))]
            text: String,
            #[iges(len = n)] a: Vec<i32>,
            #[iges(len = m)] b: Vec<i32>,
            #[iges(len = first % 3)] c: Vec<i32>,
        }
    }
    let value = Counted { first: 4, text: "ab".into(), a: vec![7], b: vec![8; 3], c: vec![9] };
    round_trip(&value, &["5001,4,1,3,2,2Hab,7,8,8,8,9;"]);
}

#[test]
fn a_count_without_a_formula_is_its_lists_length() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Bare { #[iges(count(n, default = 1))] z: f64, #[iges(len = n)] items: Vec<i32> }
    }
    round_trip(&Bare { z: 0.5, items: vec![7, 8] }, &["5001,2,0.5,7,8;"]);
    assert_eq!(read::<Bare>(&["5001,,0.5,7;"]).items, [7]);
}

#[test]
fn an_inner_list_takes_an_outer_count() {
    derived! { IgesParams:
        #[iges(outer(width))]
        struct Row { id: i32, #[iges(len = width)] cells: Vec<f64> }
    }
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Sheet { #[iges(count(width))] rows: Vec<Row> }
    }
    let row = |id, cells: &[f64]| Row { id, cells: cells.to_vec() };
    let sheet = Sheet { rows: vec![row(7, &[1.0]), row(8, &[2.0])] };
    round_trip(&sheet, &["5001,1,2,7,1.,8,2.;"]);
    assert_eq!(
        refusal(&Sheet { rows: vec![row(7, &[1.0]), row(8, &[])] }),
        "entity Sheet (type 5001), field rows[1].cells: the list has 0 items, but `width` is 1; make the two agree"
    );
}

#[test]
fn two_lengths_make_a_grid() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Net {
            #[iges(count(u = cells[0].len(), v = cells.len()), len = (v, u))]
            cells: Vec<Vec<i32>>,
        }
    }
    round_trip(&Net { cells: vec![vec![1, 2, 3], vec![4, 5, 6]] }, &["5001,3,2,1,2,3,4,5,6;"]);
    round_trip(&Net { cells: vec![] }, &["5001,0,0;"]);
    assert_eq!(
        refusal(&Net { cells: vec![vec![1, 2], vec![3]] }),
        "entity Net (type 5001), field cells[1]: this row has 1 item, but the first row has 2; make the rows equally long"
    );
}

#[test]
fn lengths_first_puts_every_rows_length_before_the_rows() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Jagged {
            #[iges(count(n = rows.len()), len = n, lengths_first)] rows: Vec<Vec<[f64; 2]>>,
            last: i32,
        }
        #[iges(entity = 5002)]
        struct Nested { #[iges(len = 2, lengths_first)] rows: Vec<Vec<Vec<i32>>> }
    }
    let rows = vec![vec![[1.0, 2.0], [3.0, 4.0]], vec![], vec![[5.0, 6.0]]];
    round_trip(&Jagged { rows, last: 9 }, &["5001,3,2,0,1,1.,2.,3.,4.,5.,6.,9;"]);
    assert_eq!(
        refusal(&Nested { rows: vec![vec![vec![7]], vec![]] }),
        "entity Nested (type 5002), field rows: `lengths_first` needs items that all take the same number of parameters; use an array or a struct of scalars"
    );
}

#[test]
fn rest_takes_what_is_left() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Open { #[iges(count(np = rest.width() + 1))] first: i32, #[iges(rest)] rest: Vec<(Param, f64)> }
    }
    let rest = vec![(Param::Integer(2), 3.0), (Param::Empty, 4.0)];
    round_trip(&Open { first: 1, rest }, &["5001,5,1,2,3.,,4.;"]);
}

#[test]
fn pad_writes_zeros_and_passes_over_anything() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Padded { #[iges(pad = 2)] first: i32, last: i32 }
    }
    round_trip(&Padded { first: 1, last: 2 }, &["5001,1,0.,0.,2;"]);
    assert_eq!(read::<Padded>(&["5001,1,8.,9.,2;"]).last, 2);
}

derived! { IgesEntity:
    #[iges(entity = 5001, forms = 0..=2)]
    struct Varied {
        #[iges(when = form == 1)] depth: f64,
        #[iges(when = form == 1, default = 1.0)] scale: [f64; 2],
        has_note: bool,
        #[iges(when = has_note)] note: Option<String>,
        #[iges(when = form >= 1 && !has_note)] items: Vec<i32>,
        #[iges(form)] form: u8,
    }
}

fn varied(form: u8) -> Varied {
    Varied { depth: 0.0, scale: [1.0; 2], has_note: false, note: None, items: vec![], form }
}

#[test]
fn when_leaves_a_field_out() {
    round_trip(&varied(0), &["5001,0;"]);
    round_trip(&Varied { has_note: true, note: Some("n".into()), ..varied(2) }, &["5001,1,1Hn;"]);
    let full = Varied { depth: 2.0, scale: [3.0, 4.0], items: vec![7], ..varied(1) };
    assert_eq!(column(&round_trip(&full, &["5001,2.,3.,4.,0,1,7;"]), FORM), ["1"]);
}

#[test]
fn when_never_drops_a_value() {
    let lost = |field: &str, rule: &str| {
        format!(
            "entity Varied (type 5001), field {field}: the field has a value, but `{rule}` is false, \
             so it would be lost; leave it `None`, empty or at its default"
        )
    };
    assert_eq!(refusal(&Varied { note: Some("n".into()), ..varied(0) }), lost("note", "has_note"));
    assert_eq!(
        refusal(&Varied { items: vec![1], ..varied(0) }),
        lost("items", "form >= 1 && !has_note")
    );
    assert_eq!(refusal(&Varied { depth: 2.0, ..varied(0) }), lost("depth", "form == 1"));
    assert_eq!(refusal(&Varied { scale: [1.0, 0.0], ..varied(0) }), lost("scale", "form == 1"));
}

#[test]
fn a_group_that_is_left_out_is_its_default() {
    derived! { IgesParams:
        #[derive(Default)]
        enum Fit { Loose = 4, #[default] Tight = 5 }
        #[derive(Default)]
        struct Joint { fit: Fit, gaps: Vec<f32>, note: Option<String> }
    }
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Part { is_joined: bool, #[iges(when = is_joined)] joint: Joint }
    }
    round_trip(&Part { is_joined: false, joint: Joint::default() }, &["5001,0;"]);
    let joint = Joint { fit: Fit::Loose, ..Joint::default() };
    round_trip(&Part { is_joined: true, joint: joint.clone() }, &["5001,1,4,0,;"]);
    assert!(
        refusal(&Part { is_joined: false, joint }).contains("field joint: the field has a value")
    );
}

#[test]
fn the_form_may_follow_from_the_fields() {
    derived! { IgesEntity:
        #[iges(entity = 5001, forms = 0..=1, form = axis.is_some())]
        struct Surface { radius: f64, #[iges(when = form == 1)] axis: Option<[f64; 2]> }
    }
    let bare = round_trip(&Surface { radius: 2.0, axis: None }, &["5001,2.;"]);
    let full = round_trip(&Surface { radius: 2.0, axis: Some([0.0, 1.0]) }, &["5001,2.,0.,1.;"]);
    assert_eq!([column(&bare, FORM), column(&full, FORM)], [["0"], ["1"]]);
}

#[test]
fn a_group_sees_its_entitys_form() {
    derived! { IgesParams:
        struct Vertex { x: i32, #[iges(when = form == 1)] y: Option<i32> }
    }
    derived! { IgesEntity:
        #[iges(entity = 5001, forms = 0..=1)]
        struct Early { #[iges(form)] form: u8, vertices: Vec<Vertex> }
        #[iges(entity = 5001, forms = 0..=1)]
        struct Late { vertices: Vec<Vertex>, #[iges(form)] form: u8 }
    }
    let vertices = vec![Vertex { x: 7, y: Some(8) }];
    round_trip(&Early { form: 1, vertices: vertices.clone() }, &["5001,1,7,8;"]);
    assert_eq!(
        refusal(&Late { vertices, form: 1 }),
        "entity Late (type 5001), field vertices[0].y: a rule needs `form` before it has been written; declare that field earlier"
    );
}

#[test]
fn default_is_the_value_of_an_empty_field() {
    derived! { IgesParams:
        enum Side { Left = 1, Right = 2 }
    }
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Defaulted {
            #[iges(default = 1.5)] scale: f64,
            #[iges(default = [0.0, 0.0, 1.0])] axis: [f64; 3],
            #[iges(default = "mm")] unit: String,
            #[iges(default = true)] shown: bool,
            #[iges(default = Side::Right)] side: Side,
            #[iges(default = -1)] marks: Vec<i32>,
            #[iges(default_from = scale)] scale_y: f64,
        }
    }
    let value: Defaulted = read(&["5001,,2.,,,,,,2,,0;"]);
    round_trip(&value, &["5001,1.5,2.,0.,1.,2Hmm,1,2,2,-1,0,1.5;"]);
    let zeros: Defaulted = read(&["5001,0.,0.,0.,0.,1Hm,0,1,0,0.;"]);
    assert_eq!(
        (zeros.scale, zeros.axis, zeros.shown, zeros.side),
        (0.0, [0.0; 3], false, Side::Left)
    );
}

#[test]
fn default_from_takes_items_of_an_earlier_list() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Ranged {
            #[iges(count(n = knots.len()), len = n)] knots: Vec<f64>,
            #[iges(default_from = [knots[0], knots[n - 1]])] range: [f64; 2],
        }
    }
    assert_eq!(read::<Ranged>(&["5001,3,2.,4.,8.;"]).range, [2.0, 8.0]);
    assert_eq!(read::<Ranged>(&["5001,3,2.,4.,8.,,5.;"]).range, [2.0, 5.0]);
}

#[test]
fn length_marks_reals_without_changing_them() {
    derived! { IgesEntity:
        #[iges(entity = 5001)]
        struct Sized { #[iges(length)] a: f64, #[iges(length = 2)] b: f64, #[iges(length = [0, 1])] c: [f64; 2] }
    }
    round_trip(&Sized { a: 1.0, b: 2.0, c: [3.0, 4.0] }, &["5001,1.,2.,3.,4.;"]);
}
