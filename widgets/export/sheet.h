// Diagrams on their way to a file, with the size at which they will be printed.
#pragma once

#include "engine/core/options.h"
#include "widgets/diagram/room.h"
#include "widgets/diagram/theme.h"
#include "widgets/diagram/typesetter.h"

namespace chartwright {

/// One step.
struct Frame {
    Diagram diagram;
    StepNo step = 0;
    Phrase caption;
};

/// A place for a figure, in millimetres.
struct WidthPreset {
    std::string name;
    std::string title;
    double width;
    double height; ///< may be infinite
};

std::span<const WidthPreset> widthPresets();
inline const TextOption widthOption{
    "width", "Width",
    "The room for the figure: millimetres, or acl (77), acl-page (160), lncs (122), journal (135) or "
    "slide"};
inline const NumberOption heightOption{"height", "Height",
                                       "With --width, the room for the figure, in millimetres"};
inline const TextOption fontOption{
    "font", "Font", "A font family; unless it is given, a serif like Times, and on slides a sans"};
inline const NumberOption fontSizeOption{
    "font-size", "Font size", "In points; unless it is given, from 10 down to 7.5 as the room allows"};
inline const ChoiceOption<const Theme& (*)()> coloursOption{
    "colours",
    "Colours",
    "For screen, for greyscale print, or with no shades at all",
    {{"colour", Theme::print}, {"grey", Theme::grey}, {"black-and-white", Theme::blackAndWhite}}};
inline const WholeOption dpiOption{"dpi", "Dots per inch", "The resolution of a PNG", 300};
inline const FlagOption fragmentOption{"fragment", "Fragment for \\input",
                                       "LaTeX without a preamble, which takes the host document's font"};
enum class TreePackage { forest, tikzQtree };
inline const ChoiceOption<TreePackage> treePackageOption{
    "trees",
    "Tree package",
    "The LaTeX package that draws trees",
    {{"forest", TreePackage::forest}, {"tikz-qtree", TreePackage::tikzQtree}}};

/// All of the above.
std::vector<OptionSpec> sheetOptions();

inline constexpr double pointsPerMillimetre = 72 / 25.4;

/// A figure is set at the font size that was asked for, and made smaller only if it must be to fit.
struct Sheet {
    /// `given` has options of sheetOptions(). Throws Error if one is wrong.
    Sheet(std::vector<Frame> allFrames, const Options& given, std::string name);

    /// The width and height that are asked for, in points.
    static Room pageOf(const Options& options);
    /// What a figure is laid out for, so that it fits that.
    static Room roomOf(const Options& options);
    static double fontSizeOf(const Options& options);
    /// Unless a font is given: a sans for slides, and otherwise a serif.
    static QString familyOf(const Options& options, bool isForTalk);

    const Diagram& diagram() const { return frames.front().diagram; }
    double fontSize() const { return scale * Typesetter::size; }
    /// In points.
    QSizeF size() const { return area.size() * scale; }

    std::vector<Frame> frames;
    Options options;
    std::string title;
    const Theme* theme;
    /// The part of the diagrams' plane that is printed, the same for all frames.
    QRectF area;
    /// Points for each unit of the diagram.
    double scale;
    /// One sentence, for screen readers.
    std::string description;
};

/// For files: at most two decimals, in any locale.
std::string decimal(double value);

/// The parts of all frames, each once, with the frames in which it is there.
class Overlays {
public:
    struct Part {
        int layer;
        std::string code;
        std::vector<std::size_t> frames; ///< rising, counted from 1
    };

    void add(std::size_t frame, int layer, const std::string& code);
    /// From back to front.
    std::vector<Part> parts() const;
    /// "1-3,7"
    static std::string rangesOf(const Part& part);

private:
    std::vector<Part> parts_;
    std::map<std::string, std::size_t> indexOf_;
};

} // namespace chartwright
