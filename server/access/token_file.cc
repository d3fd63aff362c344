#include "server/access/token_file.h"

#include <openssl/crypto.h>
#include <spdlog/spdlog.h>

#include <algorithm>

#include "server/files.h"

namespace matchprobe::server {

std::optional<Token> TokenFile::Find(const std::string& secret) {
  const std::string hash = HashOf(secret);
  const std::shared_ptr<const std::vector<Token>> tokens = Current();
  const Token* found = nullptr;
  for (const Token& token : *tokens) {
    if (CRYPTO_memcmp(token.hash.data(), hash.data(), hash.size()) == 0) found = &token;
  }
  return found == nullptr ? std::nullopt : std::optional(*found);
}

std::shared_ptr<const std::vector<Token>> TokenFile::Current() {
  absl::StatusOr<std::string> text = ReadFile(path_);
  const absl::MutexLock lock(&mutex_);
  if (tokens_ && text == text_) return tokens_;
  text_ = std::move(text);
  TokenList list = ParseTokens(text_.value_or(""));
  if (!text_.ok()) {
    spdlog::error("{}; every call is refused", std::string(text_.status().message()));
  } else if (!list.first_fault.ok()) {
    spdlog::error("{}, {}; it grants nothing", path_.string(),
                  std::string(list.first_fault.message()));
  } else {
    spdlog::info("tokens in {}: {}", path_.string(), list.tokens.size());
  }
  has_several_operators_ = std::ranges::adjacent_find(list.tokens, std::not_equal_to(),
                                                      &Token::owner) != list.tokens.end();
  tokens_ = std::make_shared<const std::vector<Token>>(std::move(list.tokens));
  return tokens_;
}

}  // namespace matchprobe::server
