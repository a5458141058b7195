#include "base/system.h"
#include "cli/cli.h"

int main(int argc, char **argv)
{
    kith_note_program(argv[0]);
    return kith_cli_main(argc, argv);
}
