// Prints each step of a parse, and then the best trees: stepper GRAMMAR INPUT [ALGORITHM]
#include <chartwright/parser.h>

#include <iostream>

int main(int argc, char** argv) try {
    namespace cw = chartwright::api;
    if (argc < 3) {
        std::cerr << "usage: stepper GRAMMAR INPUT [ALGORITHM]\n";
        return 2;
    }
    const cw::Parser parser(cw::Grammar::fromFile(argv[1]), argc > 3 ? argv[3] : "auto");

    cw::Stepper stepper = parser.start(argv[2]);
    while (const auto step = stepper.next()) {
        std::cout << step->number << '\t' << step->inference << '\t' << step->text << '\n';
    }

    cw::Request request;
    request.nbest = 3;
    const cw::Result result = parser.parse(argv[2], request);
    for (const cw::Parse& parse : result.parses) {
        std::cout << parse.logScore << '\t' << parse.tree << '\n';
    }
    return result.accepted ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
