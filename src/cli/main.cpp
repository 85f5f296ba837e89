#include "cli/dispatch.hpp"

int main(int argc, char** argv) { return throng::cli::run_command(argc, argv); }
