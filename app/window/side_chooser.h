// Chooses the interpretations of a synchronous grammar that are given an input.
#pragma once

#include "engine/deduction/results/recording.h"

#include <QComboBox>

namespace chartwright {

class SideChooser : public QComboBox {
    Q_OBJECT

public:
    explicit SideChooser(QWidget* parent = nullptr);

    /// Offers each interpretation, each two of them and all. Hides if the grammar has no more than one.
    /// Returns the names that the option `on` chooses, or none if it hides.
    QStringList offer(const Grammar& grammar, const Options& options);

signals:
    /// A value for the option `on`.
    void chosen(const QString& on);
};

/// The values of a run's best parse under the interpretations that `on` names, with tabs between them.
/// Nothing if there is no such parse, or one of them has no value.
std::optional<std::string> translationOf(const Recording& recording, const std::string& on);

/// For each input of a run, the words of its text that an item covers.
std::vector<Spans> spansInInputs(const Run& run, ItemId item);

} // namespace chartwright
