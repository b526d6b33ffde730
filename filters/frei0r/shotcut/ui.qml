// Shotcut's controls. Each key is a position or a name in parameters.h.
import QtQuick 2.12
import QtQuick.Controls 2.12
import QtQuick.Layouts 1.12
import Shotcut.Controls 1.0 as Shotcut

Item {
    id: root

    property var files: [
        {key: "av.file", label: qsTr("LUT"), kinds: "*.nutexb *.cube *.png *.dds *.3dl *.csp *.spi1d *.spi3d *.clf"},
        {key: "av.filename", label: qsTr("Baked LUT"), kinds: "*.nutexb *.cube *.png *.dds"},
        {key: "filename", label: qsTr("HUD mask"), kinds: "*.png *.bmp *.jpg *.tga"}
    ]
    property var sliders: [
        {key: "2", label: qsTr("Strength"), usual: 1},
        {key: "8", label: qsTr("Sharpen"), usual: 0},
        {key: "9", label: qsTr("Vignette"), usual: 0},
        {key: "10", label: qsTr("Grain"), usual: 0}
    ]
    property var lists: [
        {key: "5", label: qsTr("Source"), choices: ["auto", "gameplay", "linear", "render"]},
        {key: "6", label: qsTr("Bloom"), choices: ["auto", "off", "game", "pyramid", "glow"]},
        {key: "7", label: qsTr("Anti-aliasing"), choices: ["off", "fxaa", "smaa", "taa"]}
    ]

    function pathOf(url) {
        if (url.toString().indexOf("file:") !== 0)
            return url.toString(); // Shotcut's own dialog gives a plain path.
        var path = decodeURIComponent(url.toString()).replace(/^file:(\/\/(?=\/))?/, "");
        return path.replace(/^\/([A-Za-z]:)/, "$1");
    }

    // Since 2023 Shotcut has a file dialog of its own, because Qt's crashed on KDE. Earlier releases have only Qt 5's or
    // Qt 6's, and no one import gives both of those.
    function makeDialog() {
        var kinds = ["import Shotcut.Controls 1.0 as Shotcut; Shotcut.FileDialog {}",
                     "import QtQuick.Dialogs 1.2; FileDialog {}"];
        for (var i = 0; i < kinds.length; ++i) {
            try {
                return Qt.createQmlObject(kinds[i], root);
            } catch (error) {
                continue;
            }
        }
        return Qt.createQmlObject("import QtQuick.Dialogs; FileDialog {}", root);
    }

    function pick(file, field) {
        var dialog = makeDialog();
        dialog.nameFilters = [file.label + " (" + file.kinds + ")", qsTr("All files (*)")];
        dialog.accepted.connect(function() {
            field.text = pathOf(dialog.selectedFile || dialog.fileUrl);
            filter.set(file.key, field.text);
        });
        dialog.open();
    }

    width: 380
    height: rows.implicitHeight + 16

    ColumnLayout {
        id: rows

        anchors.left: parent.left
        anchors.right: parent.right
        anchors.top: parent.top
        anchors.margins: 8

        Repeater {
            model: root.files
            RowLayout {
                Label { text: modelData.label; Layout.preferredWidth: 90 }
                TextField {
                    id: field
                    Layout.fillWidth: true
                    text: filter.get(modelData.key)
                    onEditingFinished: filter.set(modelData.key, text)
                }
                Shotcut.Button { text: qsTr("Open..."); onClicked: root.pick(modelData, field) }
            }
        }
        Repeater {
            model: root.sliders
            RowLayout {
                Label { text: modelData.label; Layout.preferredWidth: 90 }
                Slider {
                    Layout.fillWidth: true
                    value: filter.get(modelData.key) === "" ? modelData.usual : filter.getDouble(modelData.key)
                    onMoved: filter.set(modelData.key, value)
                }
            }
        }
        Repeater {
            model: root.lists
            RowLayout {
                property var list: modelData
                Label { text: list.label; Layout.preferredWidth: 90 }
                Shotcut.ComboBox {
                    model: list.choices
                    currentIndex: Math.max(list.choices.indexOf(filter.get(list.key)), 0)
                    onActivated: filter.set(list.key, list.choices[currentIndex])
                }
            }
        }
        RowLayout {
            Label { text: qsTr("More options"); Layout.preferredWidth: 90 }
            TextField {
                Layout.fillWidth: true
                placeholderText: "-contrast 1.1"
                text: filter.get("1")
                onEditingFinished: filter.set("1", text)
            }
        }
    }
}
