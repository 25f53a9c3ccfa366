// From a run and the author's choices to a file. The command line and the dialog both come here.
#pragma once

#include "widgets/export/export.h"
#include "widgets/figures/view.h"

namespace chartwright {

struct FileFormat {
    std::string extension; ///< without the dot
    std::string title;
    /// Which of exportOptions() matter to it.
    std::vector<std::string> options;

    bool has(const std::string& option) const { return std::ranges::find(options, option) != options.end(); }
};

std::span<const FileFormat> fileFormats();
/// By a file's extension. Throws Error.
const FileFormat& formatOf(const std::string& fileName);

/// All but those of the views.
const std::vector<OptionSpec>& exportOptions();

struct ExportJob {
    std::shared_ptr<const Recording> recording;
    std::string inputText;
    const View* view;
    Options viewOptions;
    Options options;
    const FileFormat* format;

    /// The frames, laid out with `type`. Throws Error, saying how to narrow it, if it is too large to print.
    Sheet layOut(Typesetter& type, const Budget& budget = {}) const;
    /// The typesetter that the format is to be measured with.
    Typesetter typesetter() const;
    /// What the author should know about a sheet.
    std::vector<std::string> warningsAbout(const Sheet& sheet) const;
    Exported run(const Budget& budget = {}) const;
};

/// A number, or "end" for `never`. Throws Error.
StepNo readStep(const std::string& text);

} // namespace chartwright
