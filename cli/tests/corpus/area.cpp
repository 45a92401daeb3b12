// Prints the area that Open CASCADE finds in each IGES file, in square millimeters, one to a line.
// The paths come from standard input, also one to a line.

#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <IGESControl_Reader.hxx>
#include <OSD.hxx>
#include <TopoDS_Shape.hxx>

#include <cstdio>
#include <iostream>
#include <string>

// The relative error that the integral aims at. `occt-probe` gave the manifest its areas with it.
constexpr double PRECISION = 1e-6;

// The area of the visible roots. It is 0 if there are none, or if the file cannot be read.
static double area_of(const std::string& path) {
  IGESControl_Reader reader;
  if (reader.ReadFile(path.c_str()) != IFSelect_RetDone) return 0;
  reader.SetReadVisible(true);
  if (reader.TransferRoots() == 0) return 0;

  GProp_GProps properties;
  BRepGProp::SurfaceProperties(reader.OneShape(), properties, PRECISION);
  return properties.Mass();
}

int main() {
  // The library chatters on std::cout, so that is silenced and the answers go through printf.
  std::cout.setstate(std::ios::failbit);
  OSD::SetSignal(false);

  for (std::string path; std::getline(std::cin, path);) {
    std::printf("%.17g\n", area_of(path));
    std::fflush(stdout);
  }
}
