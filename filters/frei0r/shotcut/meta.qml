import QtQuick 2.0
import org.shotcut.qml 1.0

Metadata {
    type: Metadata.Filter
    name: qsTr("Smash stage LUT")
    keywords: qsTr("smashpost nutexb grade color")
    mlt_service: "frei0r.smashpost"
    qml: "ui.qml"
}
