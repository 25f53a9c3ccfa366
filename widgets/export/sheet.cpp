#include "widgets/export/sheet.h"

#include "engine/core/errors.h"
#include "engine/core/scoring.h"
#include "engine/core/semiring.h"

#include <algorithm>

namespace chartwright {
namespace {

constexpr double leastLettering = 7.5; ///< points
constexpr double widestMargin = 4;

/// Without the room that is kept for what other steps show.
QRectF drawnAreaOf(const Diagram& diagram) {
    constexpr double arrowhead = 4;
    QRectF area;
    for (const Node& node : diagram.nodes) {
        area |= node.box;
    }
    for (const Link& link : diagram.links) {
        area |= grown(extentOf(link.curve), arrowhead);
    }
    return area.isNull() ? diagram.bounds : area & diagram.bounds;
}

} // namespace

std::span<const WidthPreset> widthPresets() {
    static const std::vector<WidthPreset> presets{{"acl", "ACL column", 77, infinity},
                                                  {"acl-page", "ACL page", 160, infinity},
                                                  {"lncs", "Springer LNCS", 122, infinity},
                                                  {"journal", "Journal page", 135, infinity},
                                                  {"slide", "Slide, 16:9", 140, 64}};
    return presets;
}

std::vector<OptionSpec> sheetOptions() {
    return {widthOption,   heightOption, fontOption,     fontSizeOption,
            coloursOption, dpiOption,    fragmentOption, treePackageOption};
}

Room Sheet::pageOf(const Options& options) {
    const auto inPoints = [](double millimetres, const std::string& complaint) {
        if (std::isnan(millimetres) || millimetres < 5 || millimetres > 5000) {
            throw Error(complaint);
        }
        return millimetres * pointsPerMillimetre;
    };
    Room page;
    const auto presets = widthPresets();
    if (const auto preset = std::ranges::find(presets, options[widthOption], &WidthPreset::name);
        preset != presets.end()) {
        page = {preset->width * pointsPerMillimetre, preset->height * pointsPerMillimetre};
    } else if (options.has(widthOption)) {
        page.width = inPoints(
            QString::fromStdString(options[widthOption]).remove("mm").toDouble(),
            "--width must be 5 to 5000 millimetres, or one of acl, acl-page, lncs, journal and slide");
    }
    if (options.has(heightOption)) {
        page.height = inPoints(options[heightOption], "--height must be 5 to 5000 millimetres");
    }
    return page;
}

Room Sheet::roomOf(const Options& options) {
    const Room page = pageOf(options);
    const double scale =
        (options.has(fontSizeOption) ? fontSizeOf(options) : leastLettering) / Typesetter::size;
    return Room{page.width / scale, page.height / scale}.less(2 * widestMargin, 2 * widestMargin);
}

double Sheet::fontSizeOf(const Options& options) {
    const double size = options.has(fontSizeOption) ? options[fontSizeOption] : 10;
    if (size < 1 || size > 200) {
        throw Error("--font-size must be 1 to 200 points");
    }
    return size;
}

QString Sheet::familyOf(const Options& options, bool isForTalk) {
    if (options.has(fontOption)) {
        return QString::fromStdString(options[fontOption]);
    }
    return isForTalk || options[widthOption] == "slide" ? Typesetter::defaultFamily()
                                                        : Typesetter::printFamily();
}

Sheet::Sheet(std::vector<Frame> allFrames, const Options& given, std::string name)
    : frames(std::move(allFrames)), options(given.resolved(sheetOptions(), "export")), title(std::move(name)),
      theme(&options[coloursOption]()), scale(fontSizeOf(options) / Typesetter::size) {
    double margin = 1.5;
    for (const Frame& frame : frames) {
        area |= drawnAreaOf(frame.diagram);
        if (std::ranges::any_of(frame.diagram.nodes, [](const Node& node) { return node.look.selected; })) {
            margin = widestMargin;
        }
    }
    area = grown(area, margin);
    const Room page = pageOf(options);
    scale = std::min({scale, page.width / area.width(), page.height / area.height()});
}

std::string decimal(double value) {
    return formatNumber(std::round(value * 100) / 100 + 0.0, 12);
}

void Overlays::add(std::size_t frame, int layer, const std::string& code) {
    const auto [entry, isNew] = indexOf_.try_emplace(code, parts_.size());
    if (isNew) {
        parts_.push_back({layer, code, {}});
    }
    if (auto& frames = parts_[entry->second].frames; frames.empty() || frames.back() != frame) {
        frames.push_back(frame);
    }
}

std::vector<Overlays::Part> Overlays::parts() const {
    std::vector<Part> sorted = parts_;
    std::ranges::stable_sort(sorted, {}, &Part::layer);
    return sorted;
}

std::string Overlays::rangesOf(const Part& part) {
    std::vector<std::string> ranges;
    for (auto first = part.frames.begin(); first != part.frames.end();) {
        auto last = first;
        while (last + 1 != part.frames.end() && *(last + 1) == *last + 1) {
            ++last;
        }
        ranges.push_back(std::to_string(*first) + (last == first ? "" : "-" + std::to_string(*last)));
        first = last + 1;
    }
    return joined(ranges, ",");
}

} // namespace chartwright
