"""Drops files on a window as a file manager does, by X11's drag-and-drop protocol (XDND)."""

from contextlib import closing
from pathlib import Path

from Xlib import X
from Xlib.display import Display
from Xlib.protocol.event import ClientMessage, SelectionNotify


def drop_on(studio, *files):
    with closing(Display(studio.environment["DISPLAY"])) as display:
        atom = display.intern_atom
        target = display.create_resource_object(
            "window", int(studio.tool("xdotool", "search", "--name", "smashpost studio").split()[0]))
        source = display.screen().root.create_window(0, 0, 1, 1, 0, X.CopyFromParent)
        source.set_selection_owner(atom("XdndSelection"), X.CurrentTime)

        def send(name, *values):
            target.send_event(ClientMessage(window=target, client_type=atom(name), data=(32, [source.id, *values])))

        def receive():
            studio.wait_until(display.pending_events)
            return display.next_event()

        send("XdndEnter", 5 << 24, atom("text/uri-list"), 0, 0)
        send("XdndPosition", 0, 300 << 16 | 300, X.CurrentTime, atom("XdndActionCopy"))
        assert receive().client_type == atom("XdndStatus")
        send("XdndDrop", 0, X.CurrentTime, 0, 0)
        asked = receive()
        names = "".join(Path(file).absolute().as_uri() + "\r\n" for file in files)
        asked.requestor.change_property(asked.property, asked.target, 8, names.encode())
        asked.requestor.send_event(SelectionNotify(time=asked.time, requestor=asked.requestor, target=asked.target,
                                                   selection=asked.selection, property=asked.property))
        assert receive().client_type == atom("XdndFinished")
