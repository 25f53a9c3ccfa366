# Writes OUTPUT, a source file with the FILES under BASE for built_in.h.
set(entries "")
foreach(path ${FILES})
    file(READ ${BASE}/${path} bytes HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
    string(APPEND entries "        {\":/${path}\", \"${bytes}\"},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"app/lessons/built_in.h\"

std::span<const chartwright::BuiltInFile> chartwright::builtInFiles() {
    static constexpr BuiltInFile files[]{
${entries}    };
    return files;
}
")
