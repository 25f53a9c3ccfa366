// From a run and the author's choices to a file. The command line and the window both come here.
#pragma once

#include "app/session/export/tidying.h"
#include "widgets/export/export.h"
#include "widgets/figures/view.h"

namespace chartwright {

inline const TextOption stepOption{"step", "Step", "A number, or end", "end"};
inline const TextOption stepsOption{
    "steps", "Range of steps",
    "Such as 10-25, or all: Beamer overlays, PDF pages, or a web page with a slider"};
inline const FlagOption byItemOption{"by-item", "Only agenda items",
                                     "In a range, leave out the small steps between agenda items"};
inline const TextOption selectOption{"select", "Selected item",
                                     "Draw the view with this item selected, such as 'NP[2,5]'"};
inline const ListOption openOption{"open", "Opened stubs",
                                   "The '+n more' stubs to open, as the Figure arrangement names them"};
inline const TextOption markOption{
    "mark", "Mark against",
    "Badge the items that another run lacks, such as 'earley' or 'strategy=top-down'"};

struct FileFormat {
    std::string extension; ///< without the dot
    std::string title;
    /// Which of exportOptions() matter to it.
    std::vector<OptionSpec> options;

    bool has(const OptionSpec& spec) const { return has(spec.name); }
    /// For a name that comes from a list of values.
    bool has(const std::string& name) const;
};

std::span<const FileFormat> fileFormats();
/// By a file's extension. Throws Error.
const FileFormat& formatOf(const std::string& fileName);

/// All but those of the views.
const std::vector<OptionSpec>& exportOptions();

/// A sheet, and what is known about it that the file does not hold.
struct Proof {
    Sheet sheet;
    /// Of the last frame. It is only filled in if it was asked for, or there are edits.
    PartNames names;
    std::vector<Edit> unusedEdits;
    /// See Figure::omissions.
    std::vector<std::string> omissions;
};

struct ExportJob {
    std::shared_ptr<const Recording> recording;
    std::string inputText;
    const View* view;
    Options viewOptions;
    Options options;
    const FileFormat* format;
    std::vector<Edit> edits;

    /// In that format, and without the options that it has no use for.
    ExportJob in(const FileFormat& other) const;
    /// The typesetter that the format is to be measured with.
    Typesetter typesetter() const;
    /// The frames, laid out with `type`. Throws Error if it is too large to print.
    Proof layOut(Typesetter& type, const Budget& budget = {}, bool needsNames = false) const;
    Exported run(const Budget& budget = {}) const;
};

/// ViewState::opened, from the option `open`.
std::map<std::string, std::size_t> openedStubsOf(const Options& options);
/// A number, or "end" for `never`. Throws Error.
StepNo readStep(const std::string& text);

} // namespace chartwright
