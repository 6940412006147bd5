//! The kinds of change.

/// What sort of edit a change is. Its name is part of the stable output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ChangeKind {
    TypeChanged,
    EnumAdded,
    EnumRemoved,
    EnumValueAdded,
    EnumValueRemoved,
    KeyAdded,
    KeyRemoved,
    RequiredAdded,
    RequiredRemoved,
    KeyPatternAdded,
    KeyPatternRemoved,
    DependencyAdded,
    DependencyRemoved,
    Closed,
    Opened,
    ConstraintAdded,
    ConstraintRemoved,
    ConstraintChanged,
    OptionChanged,
    AlternativeAdded,
    AlternativeRemoved,
    UnionChanged,
    ConditionAdded,
    ConditionRemoved,
    Restructured,
    AnnotationChanged,
}

impl ChangeKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::TypeChanged => "type-changed",
            Self::EnumAdded => "enum-added",
            Self::EnumRemoved => "enum-removed",
            Self::EnumValueAdded => "enum-value-added",
            Self::EnumValueRemoved => "enum-value-removed",
            Self::KeyAdded => "key-added",
            Self::KeyRemoved => "key-removed",
            Self::RequiredAdded => "required-added",
            Self::RequiredRemoved => "required-removed",
            Self::KeyPatternAdded => "key-pattern-added",
            Self::KeyPatternRemoved => "key-pattern-removed",
            Self::DependencyAdded => "dependency-added",
            Self::DependencyRemoved => "dependency-removed",
            Self::Closed => "closed",
            Self::Opened => "opened",
            Self::ConstraintAdded => "constraint-added",
            Self::ConstraintRemoved => "constraint-removed",
            Self::ConstraintChanged => "constraint-changed",
            Self::OptionChanged => "option-changed",
            Self::AlternativeAdded => "alternative-added",
            Self::AlternativeRemoved => "alternative-removed",
            Self::UnionChanged => "union-changed",
            Self::ConditionAdded => "condition-added",
            Self::ConditionRemoved => "condition-removed",
            Self::Restructured => "restructured",
            Self::AnnotationChanged => "annotation-changed",
        }
    }
}
