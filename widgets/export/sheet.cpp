#include "widgets/export/sheet.h"

#include "engine/core/errors.h"
#include "engine/core/scoring.h"

#include <algorithm>

namespace chartwright {
namespace {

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
    static const std::vector<WidthPreset> presets{{"acl", "ACL column", 77, 0},
                                                  {"acl-page", "ACL page", 160, 0},
                                                  {"lncs", "Springer LNCS", 122, 0},
                                                  {"journal", "Journal page", 135, 0},
                                                  {"slide", "Slide, 16:9", 140, 64}};
    return presets;
}

std::vector<OptionSpec> sheetOptions() {
    return {widthOption, fontOption,     fontSizeOption,   coloursOption,
            dpiOption,   fragmentOption, treePackageOption};
}

QSizeF Sheet::roomOf(const Options& options) {
    QString width = QString::fromStdString(options[widthOption]);
    if (width.isEmpty()) {
        return {0, 0};
    }
    const auto presets = widthPresets();
    if (const auto preset = std::ranges::find(presets, options[widthOption], &WidthPreset::name);
        preset != presets.end()) {
        return QSizeF(preset->width, preset->height) * pointsPerMillimetre;
    }
    const double millimetres = width.remove("mm").toDouble();
    if (std::isnan(millimetres) || millimetres < 5 || millimetres > 5000) {
        throw Error(
            "--width must be 5 to 5000 millimetres, or one of acl, acl-page, lncs, journal and slide");
    }
    return {millimetres * pointsPerMillimetre, 0};
}

double Sheet::fontSizeOf(const Options& options) {
    const double size = options.has(fontSizeOption) ? options[fontSizeOption] : 10;
    if (size < 1 || size > 200) {
        throw Error("--font-size must be 1 to 200 points");
    }
    return size;
}

Sheet::Sheet(std::vector<Frame> allFrames, const Options& given, std::string name)
    : frames(std::move(allFrames)), options(given.resolved(sheetOptions(), "export")), title(std::move(name)),
      theme(&options[coloursOption]()), scale(fontSizeOf(options) / Typesetter::size) {
    double margin = 1.5;
    for (const Frame& frame : frames) {
        area |= drawnAreaOf(frame.diagram);
        if (std::ranges::any_of(frame.diagram.nodes, [](const Node& node) { return node.look.selected; })) {
            margin = 4;
        }
    }
    area = grown(area, margin);
    const QSizeF room = roomOf(options);
    if (room.width() > 0) {
        scale = std::min(scale, room.width() / area.width());
    }
    if (room.height() > 0) {
        scale = std::min(scale, room.height() / area.height());
    }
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
