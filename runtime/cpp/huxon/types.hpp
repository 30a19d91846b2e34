// The data types of the Huxon language.
#pragma once

#include <sensorloom/flow/prologue.hpp>

#include <sensorloom/flow/inplace.hpp>

namespace hux {

using std::int16_t, std::int32_t, std::int64_t, std::int8_t, std::size_t;
using std::uint16_t, std::uint32_t, std::uint64_t, std::uint8_t;

using sensorloom::inplace::apply;
using sensorloom::inplace::get;
using sensorloom::inplace::make_tuple;
using sensorloom::inplace::string;
using sensorloom::inplace::tuple;
using sensorloom::inplace::tuple_element;
using sensorloom::inplace::tuple_element_t;
using sensorloom::inplace::tuple_size;
using sensorloom::inplace::tuple_size_v;

}  // namespace hux

#include <sensorloom/flow/epilogue.hpp>
