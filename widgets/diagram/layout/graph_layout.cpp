#include "widgets/diagram/layout/graph_layout.h"

#include "engine/core/errors.h"
#include "widgets/diagram/spacing.h"

#include <QCoreApplication>
#include <QElapsedTimer>
#include <QProcess>
#include <QScopeGuard>
#include <QTextStream>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace chartwright {
namespace {

constexpr int patienceMilliseconds = 30'000;

QByteArray requestFor(const GraphSpec& spec) {
    QByteArray request;
    QTextStream out(&request);
    out << (spec.leftToRight ? "LR " : "TB ") << (spec.nodes.size() > 200 ? 1 : 0) << ' ' << spec.nodeGap
        << ' ' << spec.rankGap << ' ' << spec.nodes.size() << ' ' << spec.edges.size() << '\n';
    for (const GraphSpec::Box& node : spec.nodes) {
        out << node.size.width() << ' ' << node.size.height() << ' ' << (node.round ? 1 : 0) << ' '
            << (node.first ? 1 : 0) << '\n';
    }
    for (const GraphSpec::Edge& edge : spec.edges) {
        out << edge.from << ' ' << edge.to << ' ' << edge.weight << ' ' << qRound(edge.label.width()) << ' '
            << qRound(edge.label.height()) << ' ' << (spec.joinsAtEnds ? 1 : 0) << '\n';
    }
    out.flush();
    return request;
}

QByteArray askLayoutProcess(const QByteArray& request, const Budget& budget) {
    const QString program = QCoreApplication::applicationDirPath() + "/chartwright-layout";
    QProcess process;
    const auto reap = qScopeGuard([&] {
        process.kill();
        process.waitForFinished();
    });
    process.setStandardErrorFile(QProcess::nullDevice());
    process.start(program, {});
    if (!process.waitForStarted()) {
        throw Error("cannot start " + program.toStdString() + ", which lays out graphs");
    }
    process.write(request);
    process.closeWriteChannel();
    QElapsedTimer clock;
    clock.start();
    while (process.state() != QProcess::NotRunning && !process.waitForFinished(10)) {
        budget.check();
        if (clock.hasExpired(patienceMilliseconds)) {
            throw Error("Graphviz did not lay out the graph in half a minute");
        }
    }
    if (process.exitStatus() != QProcess::NormalExit || process.exitCode() != 0) {
        throw Error(process.exitStatus() == QProcess::NormalExit ? "Graphviz failed to lay out the graph"
                                                                 : "Graphviz was killed or crashed");
    }
    return process.readAllStandardOutput();
}

} // namespace

GraphPlacement layOutGraph(const GraphSpec& spec, const Budget& budget) {
    QTextStream in(askLayoutProcess(requestFor(spec), budget));
    const auto readPoint = [&] {
        QPointF point;
        in >> point.rx() >> point.ry();
        return QPointF(point.x(), -point.y());
    };
    GraphPlacement placement;
    for (const GraphSpec::Box& node : spec.nodes) {
        placement.nodes.push_back(centredAt(readPoint(), node.size));
        placement.bounds |= placement.nodes.back();
    }
    for (const GraphSpec::Edge& edge : spec.edges) {
        placement.labels.push_back(centredAt(readPoint(), edge.label));
        int count = 0;
        in >> count;
        Curve& curve = placement.edges.emplace_back();
        for (int i = 0; i < count; ++i) {
            curve.push_back(readPoint());
        }
        if (curve.size() < 4) {
            curve = straight(placement.nodes[edge.from].center(), placement.nodes[edge.to].center());
        }
        placement.bounds |= placement.labels.back();
        placement.bounds |= grown(extentOf(curve), spacing::hairline);
    }
    if (in.status() != QTextStream::Ok) {
        throw Error("Graphviz gave an incomplete layout");
    }
    return placement;
}

bool clearLabels(GraphPlacement& placement) {
    constexpr int directions = 8;
    constexpr int rings = 10;
    std::vector<QPointF> lines;
    for (const Curve& curve : placement.edges) {
        std::ranges::copy(pointsAlong(curve, 3), std::back_inserter(lines));
    }
    bool isClear = true;
    for (QRectF& label : placement.labels) {
        const auto near = filtered(
            lines, [around = grown(label, 3 * rings)](QPointF point) { return around.contains(point); });
        const auto isFree = [&](const QRectF& box) {
            const auto touches = [&](const QRectF& other) {
                return &other != &label && other.intersects(box);
            };
            return std::ranges::none_of(placement.nodes, touches) &&
                   std::ranges::none_of(placement.labels, touches) &&
                   std::ranges::none_of(near, [&](QPointF point) { return box.contains(point); });
        };
        bool isPlaced = label.isEmpty() || isFree(grown(label, -1));
        for (int tries = 0; tries < directions * rings && !isPlaced; ++tries) {
            const int ring = 1 + tries / directions;
            const double angle = 2 * std::numbers::pi * tries / directions;
            const QRectF box = label.translated(3 * ring * QPointF(std::sin(angle), -std::cos(angle)));
            isPlaced = isFree(grown(box, -1));
            label = isPlaced ? box : label;
        }
        placement.bounds |= label;
        isClear = isClear && isPlaced;
    }
    return isClear;
}

Diagram drawGraph(const GraphSpec& spec, std::vector<Node> nodes, std::vector<Node> labels,
                  const Budget& budget) {
    const GraphPlacement placement = layOutGraph(spec, budget);
    Diagram diagram;
    for (Node& node : nodes) {
        node.box = placement.nodes[diagram.nodes.size()];
        diagram.add(std::move(node));
    }
    for (std::size_t edge = 0; edge < labels.size(); ++edge) {
        labels[edge].box = placement.labels[edge];
        diagram.add(Link{placement.edges[edge], labels[edge].look, true, spec.edges[edge].from,
                         spec.edges[edge].to, diagram.add(labels[edge])});
    }
    return diagram;
}

} // namespace chartwright
