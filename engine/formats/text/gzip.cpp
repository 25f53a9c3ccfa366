#include "engine/formats/text/gzip.h"

#include "engine/formats/text/text_file.h"

#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <memory>

namespace chartwright {

bool isGzip(std::string_view bytes) {
    return bytes.starts_with("\x1F\x8B");
}

std::string gunzip(std::string_view bytes) {
    constexpr int gzipOnly = 16;
    z_stream stream{};
    stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream.avail_in = static_cast<uInt>(bytes.size());
    if (inflateInit2(&stream, gzipOnly + MAX_WBITS) != Z_OK) {
        throw std::bad_alloc();
    }
    const std::unique_ptr<z_stream, int (*)(z_streamp)> ender(&stream, &inflateEnd);
    std::string text;
    std::array<char, 65536> block{};
    while (true) {
        requireFileSize(text.size(), "what it unpacks to");
        stream.next_out = reinterpret_cast<Bytef*>(block.data());
        stream.avail_out = block.size();
        const int status = inflate(&stream, Z_NO_FLUSH);
        text.append(block.data(), block.size() - stream.avail_out);
        if (status == Z_STREAM_END) {
            // Several packed files may follow one another.
            if (!isGzip(bytes.substr(bytes.size() - stream.avail_in))) {
                return text;
            }
            inflateReset(&stream);
        } else if (status != Z_OK) {
            throw Error(status == Z_BUF_ERROR ? "the packed data is cut short"
                                              : "the packed data is damaged");
        }
    }
}

} // namespace chartwright
