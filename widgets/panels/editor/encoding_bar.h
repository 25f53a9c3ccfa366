// A row under the editor that names the encoding of a file that is not Unicode, and offers others.
#pragma once

#include "engine/formats/text/encoding.h"

#include <QWidget>

class QComboBox;
class QLabel;

namespace chartwright {

class EncodingBar : public QWidget {
    Q_OBJECT

public:
    EncodingBar();

    /// Hides the row for Unicode.
    void showStyle(const TextStyle& style);

signals:
    void chosen(const QString& encoding);

private:
    QLabel* label_;
    QComboBox* encodings_;
};

} // namespace chartwright
