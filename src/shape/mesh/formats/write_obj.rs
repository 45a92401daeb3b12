//! Writing Wavefront OBJ, and the material library (MTL) that holds its colors.
//!
//! OBJ has no tree and no instances, so each leaf of the shape is an object, in its place. The
//! faces of a body share their `v` statements, which is how a reader knows that a solid is closed.

use std::collections::{BTreeMap, HashMap};
use std::io::{BufWriter, Write};

use super::rounding::{Position, Rounder, WrittenMesh};
use super::{BUFFER_SIZE, srgb};
use crate::error::{Error, Result};
use crate::record::Color;
use crate::shape::mesh::face::FaceMesh;
use crate::shape::{Content, Leaf, Mesh};

impl Mesh {
    /// Writes Wavefront OBJ without colors, in the unit of the shape.
    ///
    /// Each body, curve and point is an object and a group, once for each instance. In its name,
    /// each space, control character, `#` and `\` becomes `_`, and a name that repeats is numbered.
    /// Positions are rounded as by [`Mesh::write_stl`]. The output is buffered.
    ///
    /// # Errors
    /// If `writer` fails, or a coordinate is too large for `f32`.
    pub fn write_obj(&self, writer: impl Write) -> Result<WrittenMesh> {
        ObjWriter::new(writer, None).write_mesh(self)
    }

    /// As [`Mesh::write_obj`], with the colors in a material library. The OBJ refers to that by
    /// `mtl_name`, which is its path from the OBJ's folder.
    ///
    /// ```
    /// use iges::Color;
    /// use iges::shape::{Curve, MeshOptions, Profile, Shape};
    ///
    /// let circle = Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 10.0)?;
    /// let rod = Shape::from(Profile::new(circle).extrude([0.0, 0.0, 30.0])?);
    /// let mesh = MeshOptions::new().mesh(&rod.with_color(Color::Red))?;
    ///
    /// let (mut obj, mut mtl) = (Vec::new(), Vec::new());
    /// mesh.write_obj_with_mtl(&mut obj, &mut mtl, "rod.mtl")?;
    /// assert_eq!(mtl, b"newmtl color_ff0000\nKd 1.0000 0.0000 0.0000\n");
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Mesh::write_obj`], or if `mtl_name` is empty or would not stay on one line.
    pub fn write_obj_with_mtl(
        &self,
        obj: impl Write,
        mtl: impl Write,
        mtl_name: &str,
    ) -> Result<WrittenMesh> {
        let breaks_line = |it: char| it.is_control() || matches!(it, '\u{2028}' | '\u{2029}');
        let trimmed = mtl_name.trim();
        if trimmed.is_empty() || trimmed.ends_with('\\') || mtl_name.contains(breaks_line) {
            return Err(Error::invalid(format!("OBJ cannot refer to a file named {mtl_name:?}")));
        }

        let mut materials = Materials::default();
        let mut writer = ObjWriter::new(obj, Some(&mut materials));
        writeln!(writer.out, "mtllib {mtl_name}")?;
        let written = writer.write_mesh(self)?;

        materials.write(mtl)?;
        Ok(written)
    }
}

struct ObjWriter<'a, W: Write> {
    out: BufWriter<W>,
    materials: Option<&'a mut Materials>,
    positions: Vectors,
    normals: Vectors,
    /// How many objects have had each name.
    name_counts: HashMap<String, usize>,
    written: WrittenMesh,
}

impl<'a, W: Write> ObjWriter<'a, W> {
    fn new(writer: W, materials: Option<&'a mut Materials>) -> Self {
        Self {
            out: BufWriter::with_capacity(BUFFER_SIZE, writer),
            materials,
            positions: Vectors::new("v"),
            normals: Vectors::new("vn"),
            name_counts: HashMap::new(),
            written: WrittenMesh::default(),
        }
    }

    fn write_mesh(mut self, mesh: &Mesh) -> Result<WrittenMesh> {
        for leaf in mesh.shape().leaves() {
            self.start_object(&leaf)?;

            let mut rounder = Rounder::new(leaf.placement());
            match leaf.content() {
                Content::Body(body) => {
                    for (face, face_mesh) in body.faces().iter().zip(&mesh.of_body(body).faces) {
                        self.use_color(leaf.face_attributes(face).color)?;
                        self.write_face(face_mesh, &mut rounder)?;
                    }
                }
                Content::Curve(curve) => {
                    self.use_color(leaf.attributes().color)?;
                    self.write_polyline(&rounder.polyline(mesh.of_curve(curve))?)?;
                }
                Content::Point(point) => {
                    self.use_color(leaf.attributes().color)?;
                    self.write_polyline(&[rounder.point((*point).into())?])?;
                }
                Content::Group(_) | Content::Instance { .. } => {}
            }
            self.written.rounding_error = self.written.rounding_error.max(rounder.largest_error());
        }
        self.out.flush()?;
        Ok(self.written)
    }

    /// Some readers part a file at `o` and others at `g`, so both are written. Many join the groups
    /// that have one name.
    fn start_object(&mut self, leaf: &Leaf<'_>) -> Result<()> {
        let mut name = object_name(leaf);
        let count = self.name_counts.entry(name.clone()).or_default();
        *count += 1;
        if *count > 1 {
            name = format!("{name}.{count}");
        }
        writeln!(self.out, "o {name}\ng {name}")?;

        // Objects share no vertices, so solids that touch stay apart.
        self.positions.numbers = HashMap::new();
        self.normals.numbers = HashMap::new();
        if let Some(materials) = &mut self.materials {
            materials.current = None;
        }
        Ok(())
    }

    fn use_color(&mut self, color: Color) -> Result<()> {
        match &mut self.materials {
            Some(materials) => materials.select(color, &mut self.out),
            None => Ok(()),
        }
    }

    fn write_face(&mut self, face: &FaceMesh, rounder: &mut Rounder) -> Result<()> {
        let rounded = rounder.face(face)?;
        self.written.triangles += rounded.triangles.len();

        // For each vertex that a triangle uses, the numbers of its position and its normal.
        let mut numbers = vec![None; rounded.positions.len()];
        for &corner in rounded.triangles.as_flattened() {
            let corner = corner as usize;
            if numbers[corner].is_none() {
                let position = self.positions.number(rounded.positions[corner], &mut self.out)?;
                let normal = rounder.normal(face.normals[corner]);
                numbers[corner] = Some([position, self.normals.number(normal, &mut self.out)?]);
            }
        }

        for triangle in &rounded.triangles {
            self.out.write_all(b"f")?;
            for [position, normal] in triangle.iter().filter_map(|&it| numbers[it as usize]) {
                self.write_number(" ", position)?;
                self.write_number("//", normal)?;
            }
            self.out.write_all(b"\n")?;
        }
        Ok(())
    }

    /// Writes a line element, or a point element if there is only one position.
    fn write_polyline(&mut self, positions: &[Position]) -> Result<()> {
        let mut numbers = Vec::with_capacity(positions.len());
        for &position in positions {
            numbers.push(self.positions.number(position, &mut self.out)?);
        }

        self.out.write_all(if numbers.len() == 1 { b"p" } else { b"l" })?;
        for number in numbers {
            self.write_number(" ", number)?;
        }
        Ok(self.out.write_all(b"\n")?)
    }

    fn write_number(&mut self, separator: &str, number: usize) -> Result<()> {
        self.out.write_all(separator.as_bytes())?;
        Ok(self.out.write_all(itoa::Buffer::new().format(number).as_bytes())?)
    }
}

/// A name that is one word, and can neither end its line, continue it, nor start a comment.
fn object_name(leaf: &Leaf<'_>) -> String {
    let is_unsafe = |it: char| it.is_whitespace() || it.is_control() || matches!(it, '#' | '\\');

    let attributes = leaf.attributes();
    match (attributes.name.as_deref().map(str::trim), attributes.source) {
        (Some(name), _) if !name.is_empty() => name.replace(is_unsafe, "_"),
        (_, Some(source)) => source.to_string(),
        _ => "shape".to_owned(),
    }
}

/// The positions or the normals of a file, which are numbered from 1 as they are written.
struct Vectors {
    keyword: &'static str,
    count: usize,
    /// The numbers of those in the current object, by their bits.
    numbers: HashMap<[u32; 3], usize>,
}

impl Vectors {
    fn new(keyword: &'static str) -> Self {
        Self { keyword, count: 0, numbers: HashMap::new() }
    }

    /// The number of `vector`, which is written first if it is new.
    fn number(&mut self, vector: [f32; 3], out: &mut impl Write) -> Result<usize> {
        let number = *self.numbers.entry(vector.map(f32::to_bits)).or_insert(self.count + 1);
        if number > self.count {
            self.count = number;
            out.write_all(self.keyword.as_bytes())?;
            for part in vector {
                out.write_all(b" ")?;
                out.write_all(ryu::Buffer::new().format(part).as_bytes())?;
            }
            out.write_all(b"\n")?;
        }
        Ok(number)
    }
}

#[derive(Default)]
struct Materials {
    colors_by_name: BTreeMap<String, Color>,
    /// The color of the last `usemtl` statement in this object.
    current: Option<Color>,
}

impl Materials {
    /// Makes `color` that of the elements which follow.
    fn select(&mut self, color: Color, obj: &mut impl Write) -> Result<()> {
        if self.current.replace(color) == Some(color) {
            return Ok(());
        }
        let name = match color.to_rgb().map(|rgb| rgb.to_bytes()) {
            Some([red, green, blue]) => format!("color_{red:02x}{green:02x}{blue:02x}"),
            None => "default".to_owned(),
        };
        writeln!(obj, "usemtl {name}")?;
        self.colors_by_name.entry(name).or_insert(color);
        Ok(())
    }

    fn write(&self, mtl: impl Write) -> Result<()> {
        let mut mtl = BufWriter::new(mtl);
        for (name, &color) in &self.colors_by_name {
            let [red, green, blue] = srgb(color);
            writeln!(mtl, "newmtl {name}\nKd {red:.4} {green:.4} {blue:.4}")?;
        }
        Ok(mtl.flush()?)
    }
}
