#include "widgets/panels/editor/encoding_bar.h"

#include "widgets/panels/controls.h"

#include <QComboBox>
#include <QLabel>
#include <QStandardItemModel>

namespace chartwright {

EncodingBar::EncodingBar() : label_(plainLabel()), encodings_(makeList("encoding", tr("Encoding"))) {
    const std::initializer_list<std::pair<QString, QStringList>> regions{
        {tr("Western"), {"WINDOWS-1252", "ISO-8859-15", "MACINTOSH", "CP850"}},
        {tr("Central European"), {"WINDOWS-1250", "ISO-8859-2"}},
        {tr("Baltic"), {"WINDOWS-1257"}},
        {tr("Turkish"), {"WINDOWS-1254"}},
        {tr("Greek"), {"WINDOWS-1253", "ISO-8859-7"}},
        {tr("Cyrillic"), {"WINDOWS-1251", "KOI8-R", "CP866"}},
        {tr("Hebrew"), {"WINDOWS-1255"}},
        {tr("Arabic"), {"WINDOWS-1256"}},
        {tr("Thai"), {"TIS-620"}},
        {tr("Chinese"), {"GB18030", "BIG5"}},
        {tr("Japanese"), {"SHIFT_JIS", "EUC-JP"}},
        {tr("Korean"), {"EUC-KR"}},
    };
    for (const auto& [region, names] : regions) {
        encodings_->addItem(region);
        qobject_cast<QStandardItemModel*>(encodings_->model())
            ->item(encodings_->count() - 1)
            ->setEnabled(false);
        for (const QString& name : names) {
            encodings_->addItem(name, name);
        }
    }
    encodings_->setToolTip(
        tr("The file is not Unicode. If letters look wrong, read it in another encoding."));
    encodings_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    encodings_->setMinimumContentsLength(8);

    row(this, {6, 3, 3, 3}, -1, {label_, {encodings_, 1}});
    connect(encodings_, &QComboBox::activated, this,
            [this] { emit chosen(encodings_->currentData().toString()); });
    hide();
}

void EncodingBar::showStyle(const TextStyle& style) {
    const QString name = QString::fromStdString(style.encoding).toUpper();
    setVisible(!name.startsWith("UTF"));
    if (isHidden()) {
        return;
    }
    if (encodings_->findData(name) < 0) {
        encodings_->insertItem(0, name, name);
    }
    encodings_->setCurrentIndex(encodings_->findData(name));
    label_->setText(style.isGuessed ? tr("Guessed:") : tr("Read as:"));
}

} // namespace chartwright
