// The folders of the source tree, as docs/architecture.md describes them. The build holds the order of the
// layers; this holds the folders within them.
#include "engine/core/components.h"
#include "engine/core/symbols.h"

#include <QTest>

#include <filesystem>
#include <fstream>
#include <map>
#include <regex>
#include <set>

using namespace chartwright;
namespace fs = std::filesystem;

namespace {

/// From the project's root.
std::vector<fs::path> sourceFiles() {
    std::vector<fs::path> files;
    for (const char* top : {"app", "engine", "tests", "widgets"}) {
        for (const auto& entry : fs::recursive_directory_iterator(fs::path(SOURCE_DIR) / top)) {
            if (entry.path().extension() == ".h" || entry.path().extension() == ".cpp") {
                files.push_back(entry.path().lexically_relative(SOURCE_DIR));
            }
        }
    }
    return files;
}

std::vector<fs::path> includesOf(const fs::path& file) {
    const std::string opening = "#include \"";
    std::vector<fs::path> included;
    std::ifstream in(SOURCE_DIR / file);
    for (std::string line; std::getline(in, line);) {
        if (line.starts_with(opening)) {
            included.emplace_back(line.substr(opening.size(), line.rfind('"') - opening.size()));
        }
    }
    return included;
}

/// The file's folder, or the one above it at that depth.
std::string folderOf(const fs::path& file, int depth) {
    fs::path folder;
    for (const fs::path& part : file.parent_path()) {
        folder = depth-- > 0 ? folder / part : folder;
    }
    return folder.string();
}

} // namespace

class LayoutTest : public QObject {
    Q_OBJECT

private slots:
    void noFolderHasMoreThanSixteenSourceFiles() {
        std::map<fs::path, int> counts;
        for (const fs::path& file : sourceFiles()) {
            QVERIFY2(++counts[file.parent_path()] <= 16, file.parent_path().c_str());
        }
        QVERIFY(counts.contains("engine/core"));
    }

    // The linker would take the two for one, and say nothing.
    void noTwoHeadersDefineTheSameClass() {
        const std::regex definition("(?:class|struct) (\\w+) (?:final )?[:{].*");
        std::set<std::pair<std::string, std::string>> defined;
        for (const fs::path& file : sourceFiles()) {
            std::ifstream in(SOURCE_DIR / file);
            std::string space;
            for (std::string line; file.extension() == ".h" && std::getline(in, line);) {
                space = line.starts_with("namespace ") ? line : space;
                if (std::smatch match; std::regex_match(line, match, definition)) {
                    QVERIFY2(defined.emplace(space, match[1]).second, line.c_str());
                }
            }
        }
        QVERIFY(defined.contains({"namespace chartwright {", "Hypergraph"}));
    }

    void noFoldersIncludeEachOther() {
        for (int depth = 1; depth <= 6; ++depth) {
            SymbolTable folders;
            std::map<SymbolId, std::set<SymbolId>> uses;
            for (const fs::path& file : sourceFiles()) {
                const SymbolId own = folders.intern(folderOf(file, depth));
                for (const fs::path& included : includesOf(file)) {
                    uses[own].insert(folders.intern(folderOf(included, depth)));
                }
                uses[own].erase(own);
            }
            QVERIFY(!uses[folders.find(folderOf("app/main.cpp", depth))].empty());
            const auto ids = folders.ids();
            const std::vector<SymbolId> all(ids.begin(), ids.end());
            const Components<SymbolId> components(
                folders.size(), all, [&](SymbolId folder, std::vector<SymbolId>& out) {
                    out.insert(out.end(), uses[folder].begin(), uses[folder].end());
                });
            std::string inCycles;
            for (const SymbolId folder : all) {
                inCycles +=
                    components.isCyclic(components.componentOf(folder)) ? folders.name(folder) + " " : "";
            }
            QVERIFY2(inCycles.empty(), inCycles.c_str());
        }
    }
};

QTEST_APPLESS_MAIN(LayoutTest)
#include "layout_test.moc"
