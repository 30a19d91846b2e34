// Tells the host what an application is made of.
#pragma once

#include <sensorloom/flow/graph.hpp>
#include <sensorloom/flow/simulation/built_choice.hpp>
#include <sensorloom/flow/simulation/host.hpp>

namespace sensorloom::flow::host {

template <class... Numbers>
void put_all(Numbers... numbers) {
  (put(static_cast<double>(numbers)), ...);
}

inline void put_origin(const detail::Origin& origin) {
  put_text(origin.label);
  put_text(origin.file);
  put_all(origin.line);
}

template <class S>
void put_config(const typename S::Configuration& config) {
  inplace::apply([&](auto... setting) { put_all(config.*setting...); }, S::Traits::settings);
}

template <class S>
void describe_sensor(S) {
  using Data = typename decltype(S::hux_setup)::Data;
  put(Event::sensor);
  put_origin(S::origin);
  put_text(S::Traits::description);
  put_config<S>(S::hux_setup.configuration);
  if constexpr (std::is_same_v<Data, detail::NoData>) {
    put_all(false);
  } else {
    put_all(Data::hux_streams);
    const auto table = Data::hux_load();
    put(Event::table);
    put_origin(Data::hux_origin);
    const auto put_column = [](const auto& column) {
      put_all(column.size());
      for (const auto value : column) put_all(value);
    };
    inplace::apply([&](const auto&... column) { (put_column(column), ...); }, table);
  }
}

/// The compiler's name for this function ends with the enumerator's.
template <auto value>
const char* signature() {
  return __PRETTY_FUNCTION__;
}

template <class Class>
void describe_training() {
  constexpr bool is_known = requires { sensorloom_training_for(Class{}); };
  put_all(is_known);
  if constexpr (is_known) {
    const auto& training = sensorloom_training_for(Class{});
    put_text(training.part.data());
    put_all(training.rate, training.window, std::size(training.inputs));
    for (const auto& input : training.inputs) {
      put_text(input.name.data());
      put_all(input.range);
      put_text(input.unit.data());
      put_all(input.scale);
    }
    for (const auto& feature : training.features) {
      put_text(feature.id.data());
      put_text(feature.filter.empty() ? "" : feature.filter.data());
      for (const double coefficient : feature.coefficients) put_all(coefficient);
      put_all(feature.threshold);
    }
  }
}

template <class N>
void describe_trees() {
  const auto& trees = N::trees;
  put_all(trees.n_features, trees.n_classes, trees.n_trees);
  for (int feature = 0; feature < trees.n_features; ++feature) {
    if constexpr (requires { feature_labels_for(typename N::Class{}); }) {
      put_text(feature_labels_for(typename N::Class{})[feature].data());
    } else {
      put_text("");
    }
  }
  []<int... I>(std::integer_sequence<int, I...>) {
    for (const char* name : {signature<static_cast<typename N::Class>(I)>()...}) put_text(name);
  }
  (std::make_integer_sequence<int, N::Ensemble::n_classes>{});
  for (int tree = 0, at = 0; tree < trees.n_trees; ++tree) {
    put_all(trees.n_nodes_per_tree[tree][0]);
    for (const int end = at + trees.n_nodes_per_tree[tree][0]; at < end; ++at) {
      put_all(trees.feature[at], trees.threshold[at], trees.children_left[at], trees.children_right[at],
              trees.value[at]);
    }
  }
}

template <class S, class Traits, std::size_t position, class In>
void mark_registered(detail::Configure<S, detail::Choice<Traits, position, In>>) {
  built_choice<Traits, position, In>.is_registered = true;
}

template <class... Registered>
void describe_unregistered(detail::List<Registered...>) {
  (mark_registered(Registered{}), ...);
  for (const BuiltChoice* choice = BuiltChoice::latest; choice; choice = choice->earlier) {
    if (choice->is_registered) continue;
    put(Event::unregistered);
    put_origin(choice->input);
    put_text(choice->part);
    put_all(choice->setting);
  }
}

/// Names the last node of each chain that does not run.
template <class Running, class... Declared>
void describe_unused(detail::List<Declared...>) {
  using Unused = detail::Join<detail::ListIf<!Running::template has<Declared>, Declared>...>;
  []<class... All>(detail::List<All...>) {
    using Read [[maybe_unused]] = detail::Join<typename All::Inputs...>;
    ((Read::template has<All> ? void() : (put(Event::unused), put_origin(All::origin))), ...);
  }(Unused{});
}

template <class Application>
void describe() {
  using Schedule = typename Graph<Application>::Schedule;
  using Sensors = typename Schedule::Sensors;
  using Nodes = typename Schedule::Nodes;
  Sensors::each([](auto sensor) { describe_sensor(sensor); });
  Nodes::each([]<class N>(N) {
    put(Event::node);
    put_text(N::kind);
    put_origin(N::origin);
    put_text(N::block_name);
    put_all(N::follows_rate);
    []<class... In>(detail::List<In...>) {
      put_all(sizeof...(In), Nodes::template index<In>...);
    }(typename N::Inputs{});
    if constexpr (requires { typename N::Owner; }) put_all(Sensors::template index<typename N::Owner>);
    if constexpr (requires { typename N::Target; }) put_all(Sensors::template index<typename N::Target>);
    if constexpr (requires { N::index; }) put_all(N::index);
    if constexpr (requires { N::size; }) put_all(N::size, N::hop);
    if constexpr (requires { N::period_us; }) put_all(N::period_us);
    if constexpr (requires { N::traits; }) {
      for (const int trait : N::traits) put_all(trait);
    }
    if constexpr (requires { N::trees; }) {
      put_all(detail::fingerprint<Application, N>());
      describe_trees<N>();
      describe_training<typename N::Class>();
    }
  });
  describe_unregistered(detail::OfKind<detail::AnyConfigure, Application>{});
  describe_unused<Nodes>(detail::OfKind<detail::Node, Application>{});
}

}  // namespace sensorloom::flow::host
