# A moment in the local time zone, with the offset that held at that moment.
def local-time []: datetime -> datetime {
    into int | into datetime --timezone LOCAL
}
