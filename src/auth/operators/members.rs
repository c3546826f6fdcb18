//! Which operators belong to an application.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};
use serde_json::json;
use uuid::Uuid;

use super::{Operator, Role, accounts};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User,
        events::{
            audit::Event,
            mail::{self, Notice},
        },
        instance::{identity::Email, tenant::Tx},
        sign_in::password_reset::{self, Invitation},
        users,
    },
    clock::Timestamp,
    crypto::Secret,
    store::{
        Page, PageRequest,
        entities::{
            member::{Column, Entity, Model},
            user,
        },
    },
};

/// It has an id of its own, since the operator's would tell an admin when they joined the instance.
pub struct Member {
    pub id: Uuid,
    pub email: String,
    pub role: Role,
    pub created_at: Timestamp,
}

impl Member {
    fn new(row: &Model, email: &str) -> Self {
        Self {
            id: row.id,
            email: email.to_owned(),
            role: Role::from_stored(&row.role),
            created_at: row.created_at,
        }
    }
}

/// Adds the operator, or changes their role.
pub(super) async fn grant(tx: &Tx<'_>, operator: &User, role: Role) -> Result<Member> {
    let existing = tx.get::<Entity>(Column::OperatorId, operator.id).await?;
    let event = if existing.is_some() { Event::MemberUpdated } else { Event::MemberAdded };
    let (id, created_at) =
        existing.map_or_else(|| (tx.tenant.new_id(), tx.now), |row| (row.id, row.created_at));
    let row = Model {
        application_id: tx.application_id(),
        id,
        operator_id: operator.id,
        role: role.name().to_owned(),
        created_at,
    };
    tx.put(row.clone()).await?;
    tx.record(event, None, json!({ "email": operator.email, "role": role })).await?;
    Ok(Member::new(&row, operator.account_name()))
}

pub(super) async fn withdraw(tx: &Tx<'_>, operator: &User) -> Result<()> {
    tx.delete(Entity::delete_many().filter(Column::OperatorId.eq(operator.id))).await?;
    tx.record(Event::MemberRemoved, None, json!({ "email": operator.email })).await
}

/// Each `tenant` is one that the operator has entered.
impl Operator {
    pub async fn members(&self, tenant: &Tenant, page: PageRequest) -> Result<Page<Member>> {
        let rows = tenant.read().page(Entity::find(), Column::Id, page).await?;
        let ids = rows.items.iter().map(|row| row.operator_id);
        let operators =
            self.home.read().all(user::Entity::find().filter(user::Column::Id.is_in(ids))).await?;
        let email =
            |id| operators.iter().find(|operator| operator.id == id).map_or("", User::account_name);
        Ok(rows.map(|row| Member::new(&row, email(row.operator_id))))
    }

    /// Mails the operator, with a link for choosing a password if they are new. Only an owner gets
    /// that link back: an admin who did could take over an address that others invite later.
    pub async fn invite(
        &self,
        tenant: &Tenant,
        email: Email,
        role: Role,
    ) -> Result<(Member, Option<Secret>)> {
        if tenant.is_test_environment() {
            return Err(Refusal::InTestEnvironment.into());
        }
        tenant.admit()?;
        let tx = self.home.begin().await?;
        let operator = match users::lock_by_email(&tx, &email).await? {
            Some(operator) => operator,
            None => {
                let operator = User { email: Some(email.into()), ..User::blank(&self.home) };
                users::insert(&tx, &operator).await?;
                operator
            }
        };
        let tx = tx.continue_as(tenant);
        let member = grant(&tx, &operator, role).await?;

        let tx = tx.continue_as(&self.home);
        let mut link = None;
        if !operator.has_password() {
            let cause = Invitation {
                application_id: tenant.application.id,
                member_id: member.id,
                inviter_id: self.user.id,
                was_shown: self.is_owner,
            };
            let token = password_reset::issue_invitation(&tx, &operator, cause).await?;
            link = Some(accounts::password_page(&self.home)?.link(&token));
        }
        let dashboard = format!("{}/dashboard", tenant.public_url()).into();
        let notice = Notice::Invited {
            to: &tenant.application.name,
            is_new: link.is_some(),
            link: link.clone().unwrap_or(dashboard),
        };
        mail::notify(&tx, &operator, notice).await?;
        tx.commit().await?;
        Ok((member, link.filter(|_| self.is_owner)))
    }

    pub async fn set_role(&self, tenant: &Tenant, member_id: Uuid, role: Role) -> Result<Member> {
        self.change_membership(tenant, member_id, Some(role)).await
    }

    pub async fn remove_member(&self, tenant: &Tenant, member_id: Uuid) -> Result<()> {
        self.change_membership(tenant, member_id, None).await?;
        Ok(())
    }

    async fn change_membership(
        &self,
        tenant: &Tenant,
        member_id: Uuid,
        role: Option<Role>,
    ) -> Result<Member> {
        let row = tenant
            .read()
            .get::<Entity>(Column::Id, member_id)
            .await?
            .ok_or(Error::NotFound("member"))?;
        let tx = self.home.begin().await?;
        let operator = users::try_lock(&tx, row.operator_id).await?;
        let tx = tx.continue_as(tenant);
        let (operator, row) = operator
            .zip(tx.get::<Entity>(Column::Id, member_id).await?)
            .ok_or(Error::NotFound("member"))?;
        let member = match role {
            Some(role) => grant(&tx, &operator, role).await?,
            None => {
                withdraw(&tx, &operator).await?;
                Member::new(&row, operator.account_name())
            }
        };
        tx.commit().await?;
        Ok(member)
    }
}
