//! Reads back the SVG that a picture is written as.

pub type Pixel = [f64; 2];

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element
        .split_once(&format!(" {name}=\""))
        .map_or("", |(_, rest)| rest.split('"').next().unwrap())
}

fn numbers(text: &str) -> Vec<f64> {
    text.split(' ').map(|number| number.parse().unwrap()).collect()
}

fn groups<'a>(svg: &'a str, class: &str) -> impl Iterator<Item = &'a str> {
    let all = svg.split("<g").skip(1).map(|group| group.split("</g>").next().unwrap());
    all.filter(move |group| attribute(group, "class") == class)
}

/// An attribute of each group of this class.
pub fn pens<'a>(svg: &'a str, class: &str, name: &str) -> Vec<&'a str> {
    groups(svg, class).map(|group| attribute(group, name)).collect()
}

pub fn lines(svg: &str, class: &str) -> Vec<Vec<Pixel>> {
    let paths = groups(svg, class).flat_map(|group| group.split("<path").skip(1));
    let lines = paths.flat_map(|path| attribute(path, "d").split('M').skip(1));
    lines.map(|line| line.split('L').map(|at| numbers(at).try_into().unwrap()).collect()).collect()
}

/// Each text as it is written, with the ends of its baseline and the top of its first capital.
pub fn texts(svg: &str) -> Vec<(&str, [Pixel; 3])> {
    let elements = svg.lines().filter(|line| line.starts_with("<text"));
    elements
        .map(|element| {
            let matrix = attribute(element, "transform").trim_matches(|it| "matrix()".contains(it));
            let [a, b, c, d, x, y] = numbers(matrix).try_into().unwrap();
            let length = numbers(attribute(element, "textLength"))[0];
            let cap = 0.73 * numbers(attribute(element, "font-size"))[0];
            let corners = [[x, y], [x + a * length, y + b * length], [x - c * cap, y - d * cap]];
            let text = element.split_once('>').unwrap().1.strip_suffix("</text>").unwrap();
            (text, corners.map(|corner| corner.map(f64::round)))
        })
        .collect()
}
