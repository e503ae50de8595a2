(module Bucket mzscheme)
