// Boost's archives notice little damage and trust every count, so nothing is given to them until the header's
// length and checksum are right. They stay in this file, over plain records.
#include "engine/workspace/workspace.h"

#include "engine/core/semiring.h"
#include "engine/formats/text/text_file.h"

#include <boost/archive/text_iarchive.hpp>
#include <boost/archive/text_oarchive.hpp>
#include <boost/crc.hpp>

#include <bit>
#include <charconv>
#include <sstream>

namespace chartwright {
namespace {

constexpr std::string_view workspaceMagic = "Chartwright workspace ";
constexpr unsigned workspaceVersion = 2;
constexpr unsigned archiveFlags = boost::archive::no_header | boost::archive::no_codecvt;

/// Reads or writes the same fields. Only numbers and strings reach Boost, whose form for these is the same in
/// all its versions.
template <class Archive>
class Fields {
public:
    /// `in` is the stream of an archive that reads.
    Fields(Archive& archive, std::size_t bytes, std::istream* in = nullptr)
        : archive_(archive), mostElements_(bytes), in_(in) {}

    template <class... Values>
    void operator()(Values&... values) {
        (field(values), ...);
    }

    template <class T, class Each>
    void list(std::vector<T>& values, Each each) {
        std::size_t size = values.size();
        field(size);
        if (size > mostElements_) {
            throw Error("a count is out of range");
        }
        values.resize(size);
        std::ranges::for_each(values, each);
    }

private:
    template <class T>
    void field(T& value) {
        archive_ & value;
    }
    template <class T>
    void field(std::vector<T>& values) {
        list(values, [this](T& value) { field(value); });
    }
    // The archive would allocate whatever length it reads.
    void field(std::string& text) {
        if (in_ != nullptr) {
            const auto place = in_->tellg();
            if (std::size_t length = 0; !(*in_ >> length) || length > mostElements_) {
                throw Error("a length is out of range");
            }
            in_->seekg(place);
        }
        archive_ & text;
    }

    // The archive cannot read back -inf.
    void field(double& value) {
        auto bits = std::bit_cast<std::uint64_t>(value);
        field(bits);
        value = std::bit_cast<double>(bits);
    }
    void field(std::map<std::string, std::string>& map) {
        std::vector<std::pair<std::string, std::string>> entries(map.begin(), map.end());
        list(entries, [this](auto& entry) { (*this)(entry.first, entry.second); });
        map = {entries.begin(), entries.end()};
    }

    void field(Options& options) {
        auto values = options.values();
        field(values);
        for (const auto& [name, value] : values) {
            options.setNamed(name, value);
        }
    }
    template <class Kind>
    void kind(Kind& value, Kind last) {
        auto number = static_cast<unsigned>(value);
        field(number);
        if (number > static_cast<unsigned>(last)) {
            throw Error("a constraint or an edit is out of range");
        }
        value = static_cast<Kind>(number);
    }
    void field(Constraint& constraint) {
        kind(constraint.kind, Constraint::choose);
        (*this)(constraint.item, constraint.children);
    }
    void field(Edit& edit) {
        kind(edit.kind, Edit::parse);
        (*this)(edit.target, edit.text, edit.right, edit.down);
        if (const double distance = std::hypot(edit.right, edit.down);
            std::isnan(distance) || distance > 1e6) {
            throw Error("an edit is out of range");
        }
    }

    Archive& archive_;
    std::size_t mostElements_;
    std::istream* in_;
};

struct LatticeRecord {
    struct Arc {
        Vertex from = 0;
        Vertex to = 0;
        unsigned readsWord = 0;
        std::string word;
        double logWeight = 0;
    };
    std::vector<std::string> names;
    std::vector<Arc> arcs;
    std::vector<Lattice::Final> finals;
};

LatticeRecord recordOf(const Lattice& lattice) {
    LatticeRecord record{{}, {}, {lattice.finals().begin(), lattice.finals().end()}};
    for (Vertex vertex = 0; vertex < lattice.vertexCount(); ++vertex) {
        record.names.push_back(lattice.nameOf(vertex));
    }
    for (const Lattice::Arc& arc : lattice.arcs()) {
        record.arcs.push_back(
            {arc.from, arc.to, arc.word == Lattice::noWord ? 0U : 1U, lattice.wordOf(arc), arc.logWeight});
    }
    return record;
}

Lattice latticeOf(const LatticeRecord& record) {
    const auto check = [&](Vertex vertex, double logWeight) {
        if (vertex >= record.names.size() || std::isnan(logWeight) || logWeight == infinity) {
            throw Error("its lattice is out of range");
        }
    };
    check(0, 0);
    Lattice lattice;
    for (const LatticeRecord::Arc& arc : record.arcs) {
        check(std::max(arc.from, arc.to), arc.logWeight);
        arc.readsWord != 0 ? lattice.addArc(arc.from, arc.to, arc.word, arc.logWeight)
                           : lattice.addEmptyArc(arc.from, arc.to, arc.logWeight);
    }
    for (const Lattice::Final& final : record.finals) {
        check(final.vertex, final.logWeight);
        lattice.addFinal(final.vertex, final.logWeight);
    }
    lattice.setNames(record.names);
    return lattice;
}

template <class Archive>
void transfer(Fields<Archive>& fields, std::optional<Input>& input) {
    unsigned kind = input ? 1 + static_cast<unsigned>(input->lattice.has_value()) : 0;
    std::string text = input ? input->text : "";
    LatticeRecord lattice = kind == 2 ? recordOf(*input->lattice) : LatticeRecord();
    fields(kind, text, lattice.names);
    fields.list(lattice.arcs,
                [&](auto& arc) { fields(arc.from, arc.to, arc.readsWord, arc.word, arc.logWeight); });
    fields.list(lattice.finals, [&](auto& final) { fields(final.vertex, final.logWeight); });
    if (kind != 0) {
        input = {text, kind == 2 ? std::optional(latticeOf(lattice)) : std::nullopt};
    }
}

/// Each version adds its fields at the end.
template <class Archive>
void transfer(Fields<Archive> fields, Workspace& workspace, unsigned version) {
    unsigned improvements = workspace.breakpoints.improvements ? 1 : 0;
    fields(workspace.grammarName, workspace.grammarText);
    transfer(fields, workspace.input);
    fields(workspace.history, workspace.suite, workspace.algorithm, workspace.options, workspace.step,
           workspace.selection);
    fields(workspace.breakpoints.lines, workspace.breakpoints.items, improvements, workspace.layout,
           workspace.constraints);
    workspace.breakpoints.improvements = improvements != 0;
    if (version >= 2) {
        fields.list(workspace.figures, [&](SavedFigure& figure) {
            fields(figure.name, figure.view, figure.edits);
            transfer(fields, figure.input);
            fields(figure.algorithm, figure.options, figure.constraints, figure.viewOptions, figure.format,
                   figure.exportOptions);
        });
    }
}

std::string headerFor(std::string_view archive, unsigned version) {
    boost::crc_32_type checksum;
    checksum.process_bytes(archive.data(), archive.size());
    return std::string(workspaceMagic) + std::to_string(version) + " " + std::to_string(archive.size()) +
           " " + std::to_string(checksum.checksum()) + "\n";
}

} // namespace

std::string fileNameOf(const SavedFigure& figure) {
    std::string name = figure.name + "." + figure.format;
    std::ranges::replace_if(
        name, [](unsigned char c) { return c < ' ' || c == '/' || c == '\\' || c == ':'; }, '_');
    return name.starts_with('.') ? "_" + name : name;
}

std::string writeWorkspace(const Workspace& workspace) {
    const unsigned version = workspace.figures.empty() ? 1 : workspaceVersion;
    std::ostringstream out;
    out.imbue(std::locale::classic());
    {
        boost::archive::text_oarchive archive(out, archiveFlags);
        Workspace copy = workspace;
        transfer(Fields(archive, SIZE_MAX), copy, version);
    }
    return headerFor(out.view(), version) + out.str();
}

Workspace readWorkspace(std::string_view bytes) {
    if (!bytes.starts_with(workspaceMagic)) {
        throw Error("it is not a Chartwright workspace");
    }
    unsigned version = 0;
    std::from_chars(bytes.data() + workspaceMagic.size(), bytes.data() + bytes.size(), version);
    if (version > workspaceVersion) {
        throw Error("it has format version " + std::to_string(version) + ", and needs a newer Chartwright");
    }
    const std::string_view body = bytes.substr(bytes.find('\n') + 1);
    if (bytes.substr(0, bytes.size() - body.size()) != headerFor(body, version) || version == 0) {
        throw Error("it is damaged or cut short: its length or checksum is wrong");
    }
    try {
        std::istringstream in{std::string(body)};
        in.imbue(std::locale::classic());
        boost::archive::text_iarchive archive(in, archiveFlags);
        Workspace workspace;
        transfer(Fields(archive, body.size(), &in), workspace, version);
        return workspace;
    } catch (const std::exception& error) {
        throw Error(std::string("it is damaged: ") + error.what());
    }
}

bool isWorkspaceFileName(const std::filesystem::path& path) {
    return hasEnding(path.string(), {".chartwright"});
}

Workspace readWorkspaceFile(const std::filesystem::path& path) {
    const std::string bytes = readFile(path);
    try {
        return readWorkspace(bytes);
    } catch (const Error& error) {
        throw Error(path.string() + ": cannot open it: " + error.what());
    }
}

} // namespace chartwright
