# cmake -DFROM=<file> -DTO=<source> -DNAME=<function> -P embed.cmake
# Writes a C++ function that returns the file's bytes.
file(READ ${FROM} bytes HEX)
file(SIZE ${FROM} size)
string(REGEX REPLACE ".." "\\\\x\\0" bytes ${bytes})
file(WRITE ${TO} "#include <string>
namespace matchprobe {
std::string ${NAME}() { return {\"${bytes}\", ${size}}; }
}
")
