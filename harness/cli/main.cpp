/// The program `geobound`: the command line, with the standard problems and structures.
#include "geobound/harness/cli/command_line.hpp"

int main(int argc, char** argv) { return geobound::run_command_line(argc, argv, geobound::standard_registry()); }
